#include "cli/stream.h"

#include "cli/cores.h"
#include "cli/framing.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/query/summary.h"
#include "cli/runner.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    ALL_HELD_SIZE = 8 << 20, /* all the output that may be waiting to be written */
    TEXTS_PER_THREAD = 3     /* a worker fills one, and two more can wait to be merged */
};

/* One data file, as all of the workers see it. */
typedef struct {
    Expression *expression;
    DataFile file;
    size_t most_held; /* the output that one batch may hold */
    Input *input;
    _Atomic uint64_t position; /* a copy of the input's, which only the reading thread may use */

    /* Only the worker whose turn it is may use these. */
    Progress progress;
    Status status;
} Job;

typedef struct {
    Sink sink; /* comes first, because the stream passes this state to sink_print() */
    Runner runner;
    Job *job;
} WorkerState;

static void *open_worker(arrexp_worker *worker, void *user)
{
    Job *job = user;
    WorkerState *state = malloc(sizeof *state);
    if (state)
        *state = (WorkerState){.sink = {.most_held = job->most_held, .worker = worker},
                               .runner = runner_make(job->expression, &job->file,
                                                     arrexp_worker_context(worker), &state->sink),
                               .job = job};
    return state;
}

static void close_worker(void *user)
{
    WorkerState *state = user;
    runner_finish(&state->runner);
    sink_free(&state->sink);
    free(state);
}

static unsigned take_value(void *user, const char *text, size_t length, arrexp_value value)
{
    WorkerState *state = user;
    Status status = runner_take(&state->runner, text, length, value);
    if (!status)
        return ARREXP_GO_ON;
    Job *job = state->job;
    if (arrexp_worker_await_turn(state->sink.worker))
        job->status = first_failure(job->status, status);
    if (state->sink.stopped)
        return ARREXP_SKIP_FORMULAS | ARREXP_LAST_RECORD;
    return (ends_record(status) ? ARREXP_SKIP_FORMULAS : 0U) |
           (job->expression->options->keep_going ? 0U : ARREXP_LAST_RECORD);
}

/* Totals are added in order, and a value that they refuse must stop later records from printing. */
static unsigned take_in_turn(void *user, const char *text, size_t length, arrexp_value value)
{
    WorkerState *state = user;
    return arrexp_worker_await_turn(state->sink.worker) ? take_value(user, text, length, value)
                                                        : ARREXP_LAST_RECORD;
}

static bool add_to_totals(const arrexp_result *result, void *user)
{
    Job *job = user;
    Expression *expression = job->expression;
    Status status = summary_receive(expression, &job->file, result);
    job->status = first_failure(job->status, status);
    return !status || (expression->options->keep_going && !expression->totals_lost);
}

/* A batch's share is its output. The worker gets an empty text in exchange. */
static void collect_output(void *user, void *share)
{
    WorkerState *state = user;
    Text *output = share;
    Text empty = *output;
    *output = state->sink.text;
    state->sink.text = empty;
}

static bool write_output(void *share, uint64_t records, void *user)
{
    Job *job = user;
    Text *output = share;
    Status status = output_results(output);
    /* Texts go round among the workers, so a few huge results would in time enlarge them all. */
    if (output->capacity > 2 * job->most_held)
        text_free(output);
    job->status = first_failure(job->status, status);
    progress_advance(&job->progress, records, job->position);
    return status == STATUS_OK;
}

static void release_output(void *share)
{
    text_free(share);
}

static size_t read_input(char *bytes, size_t size, void *user)
{
    Job *job = user;
    size_t count = input_read(job->input, bytes, size);
    job->position = job->input->position;
    return count;
}

static void cancel_input(void *user)
{
    Job *job = user;
    input_cancel(job->input);
}

/* Streams the whole input. Returns the failure, if any, that came after its last record. */
static Status read_to_end(Job *job, arrexp_stream *stream)
{
    Input *input = job->input;
    arrexp_stream_status status =
        arrexp_stream_read(stream, &(arrexp_source){read_input, cancel_input, job});
    /* A failed read may have cut the last record short, so that record is not evaluated. */
    if (status == ARREXP_STREAM_OK && input->error)
        return input_complain(input);
    /* An empty pipe means that there is no data, rather than that an array is missing. */
    if (status == ARREXP_STREAM_OK && (input->position > 0 || input->regular))
        status = arrexp_stream_finish(stream);
    return status == ARREXP_STREAM_OK || status == ARREXP_STREAM_STOPPED
               ? STATUS_OK
               : report_framing(&job->file, input, stream, status);
}

static size_t count_threads(const Options *options)
{
    uint64_t count = options->trace ? 1 : options->jobs;
    if (count == 0)
        count = count_cores();
    return count < ARREXP_STREAM_MOST_THREADS ? (size_t)count : ARREXP_STREAM_MOST_THREADS;
}

Status run_stream(Expression *expression, Input *input, Layout layout)
{
    size_t threads = count_threads(expression->options);
    if (threads > 1 && !input_allow_cancel(input))
        threads = 1;
    Job job = {
        .expression = expression,
        .file = {.name = input->name,
                 .encoding = input->encoding,
                 .layout = layout,
                 .path = expression->options->each_in},
        .most_held = ALL_HELD_SIZE / (TEXTS_PER_THREAD * threads),
        .input = input,
        .progress = progress_start(input->size),
    };
    bool in_turn = expression->totals && arrexp_program_info(expression->program)->prints;
    arrexp_stream_options options = {
        .size = sizeof options,
        .framing = framing_of(&job.file),
        .path = job.file.path,
        .threads = threads,
        .share_size = sizeof(Text),
        .on_result = add_to_totals,
        .user = &job,
        .open_worker = open_worker,
        .close_worker = close_worker,
        .take = in_turn ? take_in_turn : take_value,
        .collect = collect_output,
        .merge = write_output,
        .release = release_output,
    };
    arrexp_stream *stream = arrexp_stream_new(expression->program, &options);
    Status last = stream ? read_to_end(&job, stream) : complain_of_memory();
    arrexp_stream_free(stream);
    progress_finish();
    return first_failure(job.status, last);
}
