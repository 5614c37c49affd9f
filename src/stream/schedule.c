/*
 * Every worker does the same: it reads the next batch, evaluates it, and submits the partial result
 * to be merged. The calling thread is one of the workers, and no thread only reads or only merges.
 */
#include "stream/schedule.h"

#include "base/error.h"
#include "program/program.h"
#include "stream/worker.h"

#include <stdlib.h>

enum {
    SOLO_SIZE = 1 << 20 /* threads are not worth starting for fewer bytes than this */
};

struct arrexp_stream {
    const arrexp_program *program;
    arrexp_stream_options options;
    arrexp_worker caller; /* the worker of the thread that calls the stream */
    ReorderBuffer reorder;
    Buffer failed_text;
    bool finished;

    Monitor reading; /* guards the fields below */
    Framer framer;
    uint64_t batch_count;
};

arrexp_stream *stream_new(const arrexp_program *program, const arrexp_stream_options *options)
{
    arrexp_stream *stream = malloc(sizeof *stream);
    if (stream) {
        *stream = (arrexp_stream){.program = program, .options = *options};
        monitor_init(&stream->reading);
        size_t threads = options->threads ? options->threads : 1;
        stream->options.threads =
            threads < ARREXP_STREAM_MOST_THREADS ? threads : ARREXP_STREAM_MOST_THREADS;
        bool loose = program->options.flags & ARREXP_LOOSE_DATA;
        if (reorder_init(&stream->reorder, &stream->options) &&
            framer_init(&stream->framer, options->framing, options->path, loose) &&
            worker_open(&stream->caller, program, &stream->reorder))
            return stream;
    }
    stream_free(stream);
    error_out_of_memory();
    return NULL;
}

void stream_free(arrexp_stream *stream)
{
    if (!stream)
        return;
    worker_close(&stream->caller);
    reorder_free(&stream->reorder);
    framer_free(&stream->framer);
    buffer_free(&stream->failed_text);
    monitor_destroy(&stream->reading);
    free(stream);
}

/* One call of stream_read(), as all of its threads see it. */
typedef struct {
    arrexp_stream *stream;
    const arrexp_source *source;
    bool drained; /* there is no further batch; guarded by the stream's `reading` */
} ReadJob;

/*
 * Evaluates a worker's batch and submits its partial result. `faulty` says that a fault follows its
 * records. Returns false if the stream has stopped, and cancels the source if this call stopped it.
 */
static bool run_batch(arrexp_stream *stream, arrexp_worker *worker, bool faulty,
                      const arrexp_source *source)
{
    BatchOutcome outcome = worker_evaluate(worker);
    if (faulty) {
        stream->failed_text = worker->batch.text;
        worker->batch.text = (Buffer){0};
    }
    ReorderSlot *slot = reorder_claim(&stream->reorder, worker->number);
    if (!slot)
        return false;
    slot->outcome = outcome;
    if (stream->options.collect)
        stream->options.collect(worker->state, slot->partial);
    if (reorder_submit(&stream->reorder, worker->number))
        return true;
    if (source && source->cancel)
        source->cancel(source->user);
    return false;
}

/* Reads and runs one batch. Returns false when the worker has no more to do. */
static bool run_next_batch(ReadJob *job, arrexp_worker *worker)
{
    arrexp_stream *stream = job->stream;
    monitor_lock(&stream->reading);
    if (job->drained) {
        monitor_unlock(&stream->reading);
        return false;
    }
    bool more = framer_next(&stream->framer, &worker->batch, job->source);
    bool faulty = stream->framer.fault.fault;
    job->drained = !more;
    worker->number = stream->batch_count++;
    monitor_unlock(&stream->reading);
    return run_batch(stream, worker, faulty, job->source) && more;
}

static void *work(void *argument)
{
    ReadJob *job = argument;
    arrexp_worker worker;
    for (bool more = worker_open(&worker, job->stream->program, &job->stream->reorder); more;)
        more = run_next_batch(job, &worker);
    worker_close(&worker);
    return NULL;
}

static void work_as_caller(void *argument)
{
    ReadJob *job = argument;
    while (run_next_batch(job, &job->stream->caller))
        continue;
}

/* No other thread may be running. A stop by the host takes precedence over a fault. */
static arrexp_stream_status current_status(arrexp_stream *stream)
{
    const Framer *framer = &stream->framer;
    if (stream->reorder.stopped)
        return ARREXP_STREAM_STOPPED;
    return framer->fault.fault
               ? frame_fault_raise(framer->fault, stream->failed_text.bytes, framer->path.bytes)
               : ARREXP_STREAM_OK;
}

static bool has_ended(const arrexp_stream *stream)
{
    return stream->reorder.stopped || stream->framer.fault.fault;
}

arrexp_stream_status stream_read(arrexp_stream *stream, const arrexp_source *source)
{
    ReadJob job = {.stream = stream, .source = source};
    bool more = !has_ended(stream);
    if (more && stream->finished) {
        error_set(ARREXP_ERROR_BUILD, "the stream is finished, so no more bytes can be added");
        return ARREXP_STREAM_FAILED;
    }
    for (size_t size = 0; more && size <= SOLO_SIZE; size += stream->caller.batch.text.length)
        more = run_next_batch(&job, &stream->caller);
    if (more)
        threads_run(stream->options.threads - 1, work, work_as_caller, &job);
    return current_status(stream);
}

typedef struct {
    const char *bytes;
    size_t length;
} MemorySource;

static size_t read_memory(char *bytes, size_t size, void *user)
{
    MemorySource *unread = user;
    size_t count = size < unread->length ? size : unread->length;
    if (count > 0) {
        memcpy(bytes, unread->bytes, count);
        *unread = (MemorySource){unread->bytes + count, unread->length - count};
    }
    return count;
}

arrexp_stream_status stream_feed(arrexp_stream *stream, const char *bytes, size_t length)
{
    MemorySource unread = {bytes, length};
    return stream_read(stream, &(arrexp_source){.read = read_memory, .user = &unread});
}

arrexp_stream_status stream_finish(arrexp_stream *stream)
{
    if (!has_ended(stream) && !stream->finished) {
        stream->finished = true;
        framer_finish(&stream->framer, &stream->caller.batch);
        stream->caller.number = stream->batch_count++;
        run_batch(stream, &stream->caller, stream->framer.fault.fault, NULL);
    }
    return current_status(stream);
}

const char *stream_failed_text(const arrexp_stream *stream, size_t *length, arrexp_place *place)
{
    RecordSpan fault = stream->framer.fault;
    *length = fault.end - fault.start;
    *place = stream->reorder.place;
    return *length ? stream->failed_text.bytes + fault.start : "";
}
