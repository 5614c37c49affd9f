/*
 * Every worker does the same: it reads the next batch, evaluates it, and hands in the share to be
 * merged. The calling thread is one of the workers, and no thread only reads or only merges.
 */
#include "stream/schedule.h"

#include "base/error.h"
#include "runtime/program.h"
#include "stream/worker.h"

#include <stdlib.h>

enum {
    SOLO_SIZE = 1 << 20 /* fewer bytes than this do not repay starting threads */
};

struct arrexp_stream {
    const arrexp_program *program;
    arrexp_stream_options options;
    arrexp_worker caller; /* the worker of the thread that calls the stream */
    Turns turns;
    Buffer failed_text;
    bool finished;

    Monitor *reading; /* guards the fields below */
    Framer framer;
    uint64_t batch_count;
};

arrexp_stream *stream_new(const arrexp_program *program, const arrexp_stream_options *options)
{
    arrexp_stream *stream = malloc(sizeof *stream);
    if (stream) {
        *stream =
            (arrexp_stream){.program = program, .options = *options, .reading = monitor_new()};
        size_t threads = options->threads ? options->threads : 1;
        stream->options.threads =
            threads < ARREXP_STREAM_MOST_THREADS ? threads : ARREXP_STREAM_MOST_THREADS;
        bool loose = program->options.flags & ARREXP_LOOSE_DATA;
        if (framer_init(&stream->framer, options->framing, options->path, loose) &&
            stream->reading && turns_init(&stream->turns, &stream->options) &&
            worker_open(&stream->caller, program, &stream->turns))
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
    turns_free(&stream->turns);
    framer_free(&stream->framer);
    buffer_free(&stream->failed_text);
    monitor_free(stream->reading);
    free(stream);
}

/* One call of stream_read(), as all of its threads see it. */
typedef struct {
    arrexp_stream *stream;
    const arrexp_source *source;
    bool drained; /* there is no further batch; guarded by the stream's `reading` */
} Pass;

/*
 * Evaluates a worker's batch and hands in its share. `faulty` says that a fault follows its
 * records. Returns false if the stream has stopped, and cancels the source if this call stopped it.
 */
static bool run_batch(arrexp_stream *stream, arrexp_worker *worker, bool faulty,
                      const arrexp_source *source)
{
    Tally tally = worker_evaluate(worker);
    if (faulty) {
        stream->failed_text = worker->batch.text;
        worker->batch.text = (Buffer){0};
    }
    Slot *slot = turns_claim(&stream->turns, worker->number);
    if (!slot)
        return false;
    slot->tally = tally;
    if (stream->options.collect)
        stream->options.collect(worker->state, slot->share);
    if (turns_submit(&stream->turns, worker->number))
        return true;
    if (source && source->cancel)
        source->cancel(source->user);
    return false;
}

/* Reads and runs one batch. Returns false when the worker has no more to do. */
static bool run_next_batch(Pass *pass, arrexp_worker *worker)
{
    arrexp_stream *stream = pass->stream;
    monitor_lock(stream->reading);
    if (pass->drained) {
        monitor_unlock(stream->reading);
        return false;
    }
    bool more = framer_next(&stream->framer, &worker->batch, pass->source);
    bool faulty = stream->framer.fault.fault;
    pass->drained = !more;
    worker->number = stream->batch_count++;
    monitor_unlock(stream->reading);
    return run_batch(stream, worker, faulty, pass->source) && more;
}

static void *work(void *argument)
{
    Pass *pass = argument;
    arrexp_worker worker;
    for (bool more = worker_open(&worker, pass->stream->program, &pass->stream->turns); more;)
        more = run_next_batch(pass, &worker);
    worker_close(&worker);
    return NULL;
}

/* A thread that cannot be started only makes the stream slower. */
static void work_with_threads(Pass *pass)
{
    arrexp_stream *stream = pass->stream;
    Thread *threads[ARREXP_STREAM_MOST_THREADS];
    size_t count = 0;
    while (count + 1 < stream->options.threads && (threads[count] = thread_start(work, pass)))
        count++;
    while (run_next_batch(pass, &stream->caller))
        continue;
    while (count > 0)
        thread_join(threads[--count]);
}

/* Says how the stream stands, once no thread is at work. A stop comes before any fault. */
static arrexp_stream_status conclude(arrexp_stream *stream)
{
    const Framer *framer = &stream->framer;
    if (stream->turns.stopped)
        return ARREXP_STREAM_STOPPED;
    return framer->fault.fault
               ? fault_raise(framer->fault, stream->failed_text.bytes, framer->path.bytes)
               : ARREXP_STREAM_OK;
}

static bool has_ended(const arrexp_stream *stream)
{
    return stream->turns.stopped || stream->framer.fault.fault;
}

arrexp_stream_status stream_read(arrexp_stream *stream, const arrexp_source *source)
{
    Pass pass = {.stream = stream, .source = source};
    bool more = !has_ended(stream);
    if (more && stream->finished) {
        error_set(ARREXP_ERROR_BUILD, "the stream is finished, so no more bytes can be added");
        return ARREXP_STREAM_FAILED;
    }
    for (size_t size = 0; more && size <= SOLO_SIZE; size += stream->caller.batch.text.length)
        more = run_next_batch(&pass, &stream->caller);
    if (more)
        work_with_threads(&pass);
    return conclude(stream);
}

typedef struct {
    const char *bytes;
    size_t length;
} Unread;

static size_t read_memory(char *bytes, size_t size, void *user)
{
    Unread *unread = user;
    size_t count = size < unread->length ? size : unread->length;
    if (count > 0) {
        memcpy(bytes, unread->bytes, count);
        *unread = (Unread){unread->bytes + count, unread->length - count};
    }
    return count;
}

arrexp_stream_status stream_feed(arrexp_stream *stream, const char *bytes, size_t length)
{
    Unread unread = {bytes, length};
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
    return conclude(stream);
}

const char *stream_failed_text(const arrexp_stream *stream, size_t *length, arrexp_place *place)
{
    Piece fault = stream->framer.fault;
    *length = fault.end - fault.start;
    *place = stream->turns.place;
    return *length ? stream->failed_text.bytes + fault.start : "";
}
