#include "support/lookahead.h"

#include "query/query.h"
#include "stream/worker.h"

#include <inttypes.h>
#include <stdlib.h>

/* One run of a trial. Only `on_result` and `merge` change it while several threads work. */
typedef struct {
    const StreamTrial *trial;
    Text log;
    size_t results, records, helped;
} StreamRun;

typedef struct {
    StreamRun *run;
    arrexp_worker *worker;
    size_t helped;
} RunWorker;

static void log_error(Text *log, const arrexp_error *error)
{
    text_printf(log, "error %d at %zu:%zu '%s' of %zu: %s\n", error->kind, error->line,
                error->column, error->pointer, error->rule, error->message);
}

static bool log_result(const arrexp_result *result, void *user)
{
    StreamRun *run = user;
    arrexp_error error = *arrexp_last_error();
    arrexp_value value = result->value;
    const char *json = arrexp_to_json(arrexp_worker_context(result->worker), value, NULL);
    text_printf(&run->log, "record %" PRIu64 ".%zu of %zu bytes on line %" PRIu64 ": ",
                result->record, result->index, result->length,
                arrexp_worker_place(result->worker, result->text).line);
    if (value.type == ARREXP_NUMBER)
        text_printf(&run->log, "%a\n", value.as.number);
    else if (json)
        text_printf(&run->log, "%s\n", json);
    else
        log_error(&run->log, failed(value) ? &error : arrexp_last_error());
    return ++run->results != run->trial->most;
}

static bool log_printed(const char *text, size_t length, void *user)
{
    const RunWorker *state = user;
    if (state->run->trial->threads <= 1)
        text_append(&state->run->log, text, length);
    return true;
}

static void log_warning(const arrexp_error *warning, void *user)
{
    const RunWorker *state = user; /* NULL while compiling */
    if (state && state->run->trial->threads <= 1)
        log_error(&state->run->log, warning);
}

static void *open_worker(arrexp_worker *worker, void *user)
{
    RunWorker *state = allocate(1, sizeof *state);
    *state = (RunWorker){.run = user, .worker = worker};
    worker->context->path = state->run->trial->path;
    return state;
}

/* Blocks evaluate `where` if there is one. Otherwise they spare the context the record. */
static bool block_helped(const RunWorker *state, const char *end)
{
    const Lookahead *ahead = state->worker->ahead;
    return ahead && mask_any(ahead->evaluated) &&
           (state->run->trial->where || state->worker->context->record.end != end);
}

static unsigned take(void *user, const char *text, size_t length, arrexp_value value)
{
    RunWorker *state = user;
    state->helped += !failed(value) && block_helped(state, text + length);
    return arrexp_worker_send(state->worker, value) ? ARREXP_GO_ON : ARREXP_LAST_RECORD;
}

static void collect(void *user, void *share)
{
    RunWorker *state = user;
    *(size_t *)share = state->helped;
    state->helped = 0;
}

static bool merge(void *share, uint64_t records, void *user)
{
    StreamRun *run = user;
    run->helped += *(size_t *)share;
    run->records += (size_t)records;
    return true;
}

static arrexp_query *compile_trial(const StreamTrial *trial)
{
    arrexp_options options = trial->options;
    options.size = sizeof options;
    options.print = log_printed;
    options.warn = log_warning;
    arrexp_query *query = arrexp_query_new(
        &(arrexp_query_options){.size = sizeof(arrexp_query_options),
                                .compile = &options,
                                .select = {trial->select, strlen(trial->select)},
                                .where = {trial->where, trial->where ? strlen(trial->where) : 0}});
    if (!query)
        die("%s: %s", arrexp_last_error()->message, trial->select);
    return query;
}

static StreamRun run_trial(const StreamTrial *trial, const Text *text, bool plain)
{
    StreamRun run = {.trial = trial};
    arrexp_query *query = compile_trial(trial);
    query->program->predictable &= !plain;
    arrexp_stream *stream =
        arrexp_query_stream(query, &(arrexp_stream_options){.size = sizeof(arrexp_stream_options),
                                                            .framing = trial->framing,
                                                            .threads = plain ? 1 : trial->threads,
                                                            .on_result = log_result,
                                                            .user = &run,
                                                            .open_worker = open_worker,
                                                            .close_worker = free,
                                                            .take = take,
                                                            .share_size = sizeof(size_t),
                                                            .collect = collect,
                                                            .merge = merge});
    size_t piece = trial->piece ? trial->piece : text->length;
    for (size_t at = 0; at < text->length; at += piece)
        arrexp_stream_feed(stream, text->bytes + at,
                           text->length - at < piece ? text->length - at : piece);
    arrexp_stream_status status = arrexp_stream_finish(stream);
    text_printf(&run.log, "status %d after %zu records\n", status, trial->most ? 0 : run.records);
    arrexp_stream_free(stream);
    arrexp_query_free(query);
    return run;
}

double lookahead_compare(const StreamTrial *trial, const Text *text)
{
    StreamTrial plain = *trial;
    for (size_t rank = 0; plain.path->scan; rank++)
        plain.path = scan_path(rank);
    StreamRun expected = run_trial(&plain, text, true);
    StreamRun got = run_trial(trial, text, false);
    if (!text_equal(&expected.log, &got.log)) {
        size_t line = 0;
        for (size_t i = 0; i < got.log.length && got.log.bytes[i] == expected.log.bytes[i]; i++)
            line = got.log.bytes[i] == '\n' ? i + 1 : line;
        die("on the %s path, %.900s gave\n%.300s\nand not\n%.300s", trial->path->name,
            trial->select, got.log.bytes + line, expected.log.bytes + line);
    }
    text_free(&expected.log);
    text_free(&got.log);
    return got.results ? (double)got.helped / (double)got.results : 0;
}
