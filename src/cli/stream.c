/*
 * Every worker does the same: take a numbered batch, evaluate it, and write its output in that
 * number's turn. A worker that must report an error, or has too much output, takes its turn early.
 * So all that is written is written in order, and memory is bounded by the number of workers.
 */
#include "cli/stream.h"

#include "cli/batch.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/runner.h"
#include "cli/turns.h"

#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <unistd.h>

enum {
    BATCH_SIZE = 256 << 10,        /* stays in a core's cache between the read and the scan */
    ALL_HELD_SIZE = 8 << 20,       /* output that may be held, by workers or left by them */
    SOLO_SIZE = 1 << 20,           /* an input that is no longer starts no threads */
    MOST_WORKERS = MOST_AHEAD / 2, /* reading is serial, so more would only wait */
};

typedef struct {
    const Expression *expression;
    pthread_t threads[MOST_WORKERS];
    size_t thread_count;
    size_t workers_wanted;
    size_t most_held; /* by each */
    int interrupt[2]; /* a pipe, closed to wake a worker that is waiting for input */

    pthread_mutex_t reading; /* guards these: */
    Batcher batcher;
    uint64_t batches;
    bool ended;

    Turns turns;

    /* These belong to the worker whose turn it is. */
    DataFile file;
    Progress progress;
    Status status;
} Stream;

typedef struct {
    Runner runner; /* first, so that await_turn() can find the rest */
    Stream *stream;
    Batch batch;
    uint64_t number; /* of the batch */
    Harvest harvest; /* but for its output, which the runner holds until the end */
    bool failed;     /* so that the stream must stop */
} Worker;

static bool await_turn(Runner *runner)
{
    const Worker *worker = (Worker *)runner;
    return turns_await(&worker->stream->turns, worker->number);
}

static bool take_batch(Worker *worker)
{
    Stream *stream = worker->stream;
    pthread_mutex_lock(&stream->reading);
    bool more = !stream->ended;
    if (more) {
        batch_next(&stream->batcher, &worker->batch);
        worker->number = stream->batches++;
        worker->harvest.position = stream->batcher.input->position;
        stream->ended = worker->batch.last;
    }
    pthread_mutex_unlock(&stream->reading);
    return more;
}

/* Whatever failed has taken the turn, unless the stream had stopped already. */
static void note_failure(Worker *worker, Status status)
{
    if (!await_turn(&worker->runner))
        return;
    Stream *stream = worker->stream;
    stream->status = first_failure(stream->status, status);
    worker->failed = !stream->expression->options->keep_going;
}

/* False if the rest of the batch is not wanted. */
static inline bool run_record(Worker *worker, const Span *record)
{
    worker->harvest.records++;
    Status status = runner_run(&worker->runner, record);
    if (status)
        note_failure(worker, status);
    return !status || (!worker->failed && !worker->runner.stopped);
}

static void run_lines(Worker *worker)
{
    const Text *text = &worker->batch.text;
    Span line = {0};
    for (size_t at = 0; at < text->length; at += line.length + 1, line.place.line++) {
        line.text = text->bytes + at;
        const char *end = memchr(line.text, '\n', text->length - at);
        line.length = end ? (size_t)(end - line.text) : text->length - at;
        end = line.text + line.length;
        if (skip_blanks(line.text, end) < end && !run_record(worker, &line))
            break;
    }
    worker->harvest.extent = line.place;
}

static void run_elements(Worker *worker)
{
    const Batch *batch = &worker->batch;
    const Element *elements = (const void *)batch->elements.bytes;
    Span span = {.text = batch->text.bytes};
    for (size_t i = 0; i < batch->elements.length / sizeof *elements; i++) {
        const char *start = batch->text.bytes + elements[i].start;
        span.place = place_after(span.place, span.text, (size_t)(start - span.text));
        span.text = start;
        span.length = elements[i].end - elements[i].start;
        if (!run_record(worker, &span))
            break;
    }
    if (batch->text.length)
        worker->harvest.extent = place_after((Place){0, 0}, batch->text.bytes, batch->text.length);
}

/* What went wrong with the input itself, after its last records. */
static Status report_end(const Worker *worker)
{
    const Batch *batch = &worker->batch;
    if (!batch->fault)
        return input_complain(worker->stream->batcher.input);
    Span span = {batch->text.bytes, batch->text.length, {0, 0}};
    report_data(&worker->stream->file, &span, batch->fault_offset, batch->fault);
    return batch->fault_status;
}

/* In its turn. False if the output is lost. */
static bool write_harvest(Stream *stream, Harvest *harvest)
{
    Status status = output_results(&harvest->out);
    stream->status = first_failure(stream->status, status);
    stream->file.place = place_add(stream->file.place, harvest->extent);
    progress_advance(&stream->progress, harvest->records, harvest->position);
    return status == STATUS_OK;
}

static void stop(Stream *stream)
{
    if (stream->interrupt[1] >= 0)
        close(stream->interrupt[1]);
    stream->interrupt[1] = -1;
    turns_stop(&stream->turns);
}

/* Writes the worker's harvest, and then those that were left for it. */
static bool take_turn(Worker *worker)
{
    Stream *stream = worker->stream;
    if (!await_turn(&worker->runner))
        return false;
    Harvest *harvest = &worker->harvest;
    Status status = output_results(&harvest->out);
    if (!status && !worker->failed && worker->batch.last)
        stream->status = first_failure(stream->status, report_end(worker));
    while (harvest && write_harvest(stream, harvest) && !worker->failed)
        harvest = turns_pass(&stream->turns);
    if (harvest)
        stop(stream);
    return !harvest;
}

static bool run_batch(Worker *worker)
{
    if (!take_batch(worker))
        return false;
    Stream *stream = worker->stream;
    Harvest *harvest = &worker->harvest;
    harvest->records = 0;
    (stream->file.layout == LAYOUT_LINES ? run_lines : run_elements)(worker);
    harvest->out = worker->runner.out;
    bool last = worker->batch.last;
    bool more =
        (!last && turns_leave(&stream->turns, worker->number, harvest)) || take_turn(worker);
    worker->runner.out = harvest->out;
    return more && !last;
}

static bool worker_start(Worker *worker, Stream *stream)
{
    *worker = (Worker){.stream = stream};
    bool started = runner_start(&worker->runner, stream->expression, &stream->file);
    worker->runner.await_turn = await_turn;
    worker->runner.most_held = stream->most_held;
    return started;
}

static void worker_free(Worker *worker)
{
    runner_free(&worker->runner);
    batch_free(&worker->batch);
}

static void *work(void *stream)
{
    Worker worker;
    for (bool more = worker_start(&worker, stream); more;)
        more = run_batch(&worker);
    worker_free(&worker);
    return NULL;
}

/* A thread that cannot be started only makes the stream slower. */
static void start_threads(Stream *stream)
{
    size_t wanted = stream->workers_wanted - 1;
    stream->workers_wanted = 1;
    if (pipe2(stream->interrupt, O_CLOEXEC) != 0)
        return;
    stream->batcher.input->interrupt = stream->interrupt[0];
    while (stream->thread_count < wanted &&
           pthread_create(&stream->threads[stream->thread_count], NULL, work, stream) == 0)
        stream->thread_count++;
}

static void join_threads(Stream *stream)
{
    for (size_t i = 0; i < stream->thread_count; i++)
        pthread_join(stream->threads[i], NULL);
    for (size_t i = 0; i < 2; i++) {
        if (stream->interrupt[i] >= 0)
            close(stream->interrupt[i]);
    }
}

static size_t count_workers(const Options *options)
{
    cpu_set_t cores;
    uint64_t count = options->trace ? 1 : options->jobs;
    if (count == 0)
        count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint64_t)CPU_COUNT(&cores)
                                                                : MOST_WORKERS;
    return count < MOST_WORKERS ? (size_t)count : MOST_WORKERS;
}

Status run_stream(const Expression *expression, Input *input, Layout layout)
{
    size_t workers = count_workers(expression->options);
    Stream stream = {
        .expression = expression,
        .workers_wanted = workers,
        .most_held = ALL_HELD_SIZE / (3 * workers),
        .interrupt = {-1, -1},
        .reading = PTHREAD_MUTEX_INITIALIZER,
        .batcher = {.input = input, .layout = layout, .size = BATCH_SIZE},
        .turns = TURNS_START(2 * workers),
        .file = {.name = input->name, .encoding = input->encoding, .layout = layout},
        .progress = progress_start(input->size),
    };
    Worker worker;
    if (!worker_start(&worker, &stream))
        stream.status = complain_of_memory();
    for (bool more = !stream.status; more;) {
        if (stream.workers_wanted > 1 && worker.harvest.position > SOLO_SIZE)
            start_threads(&stream);
        more = run_batch(&worker);
    }
    join_threads(&stream);
    progress_finish();
    worker_free(&worker);
    text_free(&stream.batcher.rest);
    turns_free(&stream.turns);
    return stream.status;
}
