/*
 * Evaluates a program against every record of a long text, on any number of threads.
 *
 * Give a stream one callback and then the bytes, split anywhere. The results come back one at a
 * time, in the order of the text:
 *
 *     arrexp_stream_options options = {.size = sizeof options, .on_result = show};
 *     arrexp_stream *stream = arrexp_stream_new(program, &options);
 *     while ((length = fread(bytes, 1, sizeof bytes, file)) > 0)
 *         arrexp_stream_feed(stream, bytes, length);
 *     arrexp_stream_status status = arrexp_stream_finish(stream);
 *     arrexp_stream_free(stream);
 *
 * They are the same for any number of threads and any split of the bytes. Memory depends on the
 * number of threads and the largest record, and not on the length of the text.
 */
#ifndef ARREXP_STREAM_H
#define ARREXP_STREAM_H

#include <arrexp/arrexp.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One thread at a time may call the arrexp_stream_ functions, and no callback may. */
typedef struct arrexp_stream arrexp_stream;

/* One thread's share of a stream. Only the callbacks that it makes may use it. */
typedef struct arrexp_worker arrexp_worker;

/* ---- Streams ------------------------------------------------------------------------------- */

enum {
    ARREXP_STREAM_MOST_THREADS = 64,  /* reading is serial, so more would only wait */
    ARREXP_STREAM_SMALLEST_READ = 512 /* a source is never asked for fewer bytes than this */
};

/* How the text holds its records. */
typedef enum arrexp_framing {
    ARREXP_LINES,    /* one on each line that is not blank */
    ARREXP_ELEMENTS, /* one in each element of an array */
    ARREXP_SEQUENCE  /* one in each value, with white space, RS (RFC 7464) or nothing between */
} arrexp_framing;

/* A place in the whole text. Both count from 0. Columns are in code points. */
typedef struct arrexp_place {
    uint64_t line, column;
} arrexp_place;

/*
 * A record gives a result for each formula, or for each rule of a set that is truthy or fails. One
 * that is not valid JSON gives a single error. Later releases may add fields at the end.
 */
typedef struct arrexp_result {
    /* If it is ARREXP_ERROR, see arrexp_last_error(); a place in the data counts from `text`. */
    arrexp_value value;
    size_t index;     /* of the formula or the rule */
    uint64_t record;  /* how many records came before this one */
    const char *text; /* the record, perhaps with white space around it; not NUL-terminated */
    size_t length;
    arrexp_worker *worker; /* for arrexp_worker_context() and arrexp_worker_place() */
} arrexp_result;

/* What `take` returns. The last two may be combined with `|`. */
enum {
    ARREXP_GO_ON = 0,
    ARREXP_SKIP_FORMULAS = 1, /* leave out the record's other formulas */
    ARREXP_LAST_RECORD = 2    /* end the stream after this record, once its batch is merged */
};

/* Zero means the default in every field but `size`, which lets the structure grow. */
typedef struct arrexp_stream_options {
    size_t size;
    arrexp_framing framing;

    /*
     * If set, the records are the elements of the array at this path, such as "hits.hits" or
     * "pages.0.items"; "." is the value itself. With ARREXP_ELEMENTS the text is one value.
     * Otherwise each line or value is searched in turn, and one that lacks the array or is not
     * valid counts as a record that fails. The stream copies the path.
     */
    const char *path;

    size_t threads; /* the most that may work, with the caller's own; 1 by default */

    /*
     * Takes a result, which holds until it returns. False ends the stream. Calls never overlap, but
     * any of the stream's threads may make them. It is required, unless `take` is set.
     */
    bool (*on_result)(const arrexp_result *result, void *user);
    void *user;

    /*
     * Most hosts need nothing below. These callbacks spread a host's own work over the threads too.
     * The text is cut into batches of whole records. A worker passes each value of its batch to
     * `take`, which gathers what it wants in that worker's state. Then `collect` moves this into
     * the batch's share, and the shares are merged one at a time, in the order of the text:
     *
     *     bytes -> batch -> take, take, ... -> collect -> merge
     *                       (on any worker's thread)      (in order)
     *
     * `take` and `open_worker` go together, and so do `collect` and `merge`, which need `take`.
     */

    /*
     * Returns a new worker's state, or NULL if memory runs out. Several threads may call it at
     * once. The program's `print` and `warn` are given this state in place of its `user`.
     */
    void *(*open_worker)(arrexp_worker *worker, void *user);
    void (*close_worker)(void *state);

    /*
     * Takes a record's text and the value of one formula, which hold until it returns. For a rule
     * set, the record is only open: evaluate its rules with the worker's context. `on_result` gets
     * only what this passes to arrexp_worker_send().
     */
    unsigned (*take)(void *state, const char *text, size_t length, arrexp_value value);

    size_t share_size; /* in bytes; a share starts zeroed, and is reused after it is merged */
    void (*collect)(void *state, void *share);

    /* Merges the share of a batch of `records` records, and empties it. False ends the stream. */
    bool (*merge)(void *share, uint64_t records, void *user);

    /* Releases what a share holds. It may never have been used, or never merged. */
    void (*release)(void *share);
} arrexp_stream_options;

/* Once a stream has returned anything but ARREXP_STREAM_OK, it does no more and says the same. */
typedef enum arrexp_stream_status {
    ARREXP_STREAM_OK,
    ARREXP_STREAM_STOPPED, /* a callback ended it */
    ARREXP_STREAM_FAILED,  /* it could not go on to the next record: see arrexp_last_error() */
    ARREXP_STREAM_NO_ARRAY /* it failed because the text is not the array that the framing needs */
} arrexp_stream_status;

/*
 * The program must outlive the stream. Returns NULL on failure, and bad options are a build error.
 * Feeding, reading or finishing NULL fails in turn, so one check at the end will do.
 */
ARREXP_API arrexp_stream *arrexp_stream_new(const arrexp_program *program,
                                            const arrexp_stream_options *options);

/* Accepts NULL. */
ARREXP_API void arrexp_stream_free(arrexp_stream *stream);

/*
 * Adds bytes to the text, and returns when the host has had every record that they complete.
 * Threads start after the first megabyte of a call, and have ended when it returns.
 */
ARREXP_API arrexp_stream_status arrexp_stream_feed(arrexp_stream *stream, const char *bytes,
                                                   size_t length);

/* Where a stream can fetch bytes, which saves a copy and keeps its threads busy. */
typedef struct arrexp_source {
    /*
     * Waits for some bytes, stores at most `size`, and returns their count; 0 means that there are
     * no more. Any of the stream's threads may call it, but only one at a time.
     */
    size_t (*read)(char *bytes, size_t size, void *user);

    /*
     * Called once if a callback ends the stream. It must make a read that is waiting on another
     * thread return, and any later one too. It may be NULL if reads never wait for long.
     */
    void (*cancel)(void *user);
    void *user;
} arrexp_source;

/* As arrexp_stream_feed(), for all the bytes of a source. */
ARREXP_API arrexp_stream_status arrexp_stream_read(arrexp_stream *stream,
                                                   const arrexp_source *source);

/* Ends the text, and evaluates a last record that nothing follows. Adding bytes then fails. */
ARREXP_API arrexp_stream_status arrexp_stream_finish(arrexp_stream *stream);

/*
 * After a failure, returns the piece of text from whose start the error's place counts, and stores
 * the length and the place of that piece. It holds until the stream is freed.
 */
ARREXP_API const char *arrexp_stream_failed_text(const arrexp_stream *stream, size_t *length,
                                                 arrexp_place *place);

/* ---- Within a callback --------------------------------------------------------------------- */

/* The worker's context, for arrexp_to_json(), and in `take` for a set's rules; for nothing else. */
ARREXP_API arrexp_context *arrexp_worker_context(arrexp_worker *worker);

/* The place of a byte of the record. In `take`, this first waits for the worker's turn. */
ARREXP_API arrexp_place arrexp_worker_place(arrexp_worker *worker, const char *at);

/*
 * In `take`: has a value passed to `on_result`, now or when its turn comes, as a result of the
 * record being taken. Returns false if the stream has ended, or has no `on_result`.
 */
ARREXP_API bool arrexp_worker_send(arrexp_worker *worker, arrexp_value value);

/*
 * In `take`: waits until all earlier batches are merged, and all that was sent has arrived. From
 * then to the end of its batch, the worker may do whatever `merge` may, such as report an error.
 * Returns false if the stream has ended.
 */
ARREXP_API bool arrexp_worker_await_turn(arrexp_worker *worker);

/* ---- Totals -------------------------------------------------------------------------------- */

/* Aggregates of the values of many streams or evaluations. One thread uses it at a time. */
typedef struct arrexp_totals arrexp_totals;

/* Zero means the default in the fields after `list`. */
typedef struct arrexp_totals_options {
    size_t size;
    const char *list;  /* any of "count,sum,mean,min,max", in the order wanted */
    bool grouped;      /* keep a row for each distinct group, and not one for all the values */
    size_t max_memory; /* bytes for the groups; 256 MiB by default */
} arrexp_totals_options;

/* Returns NULL on failure, and bad options are a build error. */
ARREXP_API arrexp_totals *arrexp_totals_new(const arrexp_totals_options *options);

/* Accepts NULL. */
ARREXP_API void arrexp_totals_free(arrexp_totals *totals);

/*
 * Adds a value, unless it is null, to its group, which is ignored if the totals are not grouped.
 * Sums and means need numbers; a least and a greatest need all numbers or all strings. Any other
 * value is a runtime error, and changes nothing. After a limit or memory error, all calls fail.
 */
ARREXP_API bool arrexp_totals_add(arrexp_totals *totals, arrexp_value group, arrexp_value value);

/*
 * An object with the aggregates in the list, after "group" if there are groups, which are numbered
 * in order of first appearance. It holds until the totals are next used. A sum is correctly
 * rounded, or exact if it has wide terms and is wide itself. Gives ARREXP_MISSING after the last
 * row.
 */
ARREXP_API arrexp_value arrexp_totals_row(arrexp_totals *totals, size_t index);

#ifdef __cplusplus
}
#endif

#endif
