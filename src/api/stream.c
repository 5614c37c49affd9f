/* The public ways to run a stream, whether of a program or of a query. */
#include "api/sized.h"
#include "base/error.h"
#include "query/runner.h"
#include "stream/schedule.h"
#include "stream/worker.h"

static const SizedType options_type = SIZED_TYPE(arrexp_stream_options, release);

/* What is wrong with a stream's options; NULL if nothing is. */
static const char *find_problem(const arrexp_stream_options *options)
{
    if ((unsigned)options->framing > ARREXP_SEQUENCE)
        return "unknown framing";
    if (!options->on_result && !options->take)
        return "set `on_result`, which is given the results";
    if (!options->take != !options->open_worker)
        return "`take` and `open_worker` go together";
    if (!options->collect != !options->merge)
        return "`collect` and `merge` go together";
    if (!options->take && (options->collect || options->close_worker))
        return "`collect` and `close_worker` need `take`";
    return NULL;
}

static bool read_options(arrexp_stream_options *options, const arrexp_stream_options *given)
{
    if (!sized_copy(&options_type, options, given))
        return false;
    const char *problem = find_problem(options);
    return !problem || sized_refuse(&options_type, problem);
}

/* A NULL program, query or stream comes from a failed call, whose error is left as it is. */

arrexp_stream *arrexp_stream_new(const arrexp_program *program,
                                 const arrexp_stream_options *options)
{
    arrexp_stream_options own;
    return program && read_options(&own, options) ? stream_new(program, &own) : NULL;
}

arrexp_stream *arrexp_query_stream(Query *query, const arrexp_stream_options *options)
{
    arrexp_stream_options own;
    if (!query || !read_options(&own, options))
        return NULL;
    if (own.on_result || query->output < ARREXP_QUERY_TOTALS)
        return query_stream(query, &own);
    sized_refuse(&options_type, "set `on_result`, which is given the errors of the query's output");
    return NULL;
}

void arrexp_stream_free(arrexp_stream *stream)
{
    stream_free(stream);
}

arrexp_stream_status arrexp_stream_feed(arrexp_stream *stream, const char *bytes, size_t length)
{
    return stream ? stream_feed(stream, bytes, bytes ? length : 0) : ARREXP_STREAM_FAILED;
}

arrexp_stream_status arrexp_stream_read(arrexp_stream *stream, const arrexp_source *source)
{
    if (stream && source && source->read)
        return stream_read(stream, source);
    if (stream)
        error_set(ARREXP_ERROR_BUILD, "arrexp_source: set `read`");
    return ARREXP_STREAM_FAILED;
}

arrexp_stream_status arrexp_stream_finish(arrexp_stream *stream)
{
    return stream ? stream_finish(stream) : ARREXP_STREAM_FAILED;
}

const char *arrexp_stream_failed_text(const arrexp_stream *stream, size_t *length,
                                      arrexp_place *place)
{
    *length = 0;
    *place = (arrexp_place){0, 0};
    return stream ? stream_failed_text(stream, length, place) : "";
}

arrexp_context *arrexp_worker_context(arrexp_worker *worker)
{
    return worker->context;
}

bool arrexp_worker_await_turn(arrexp_worker *worker)
{
    return worker_await_head(worker);
}

arrexp_place arrexp_worker_place(arrexp_worker *worker, const char *at)
{
    worker_await_head(worker);
    return worker->at_head ? worker_place(worker, at) : (arrexp_place){0, 0};
}

bool arrexp_worker_send(arrexp_worker *worker, arrexp_value value)
{
    return worker_send(worker, value);
}
