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
 * number of threads and the largest record, and not on the length of the text. To filter, group or
 * aggregate the records, see <arrexp/query.h>.
 */
#ifndef ARREXP_STREAM_H
#define ARREXP_STREAM_H

#include <arrexp/arrexp.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A stream is not thread-safe, and its callbacks must not call the arrexp_stream_ functions. */
typedef struct arrexp_stream arrexp_stream;

/* One of a stream's threads. Only the callbacks that run on it may use it. */
typedef struct arrexp_worker arrexp_worker;

/* ---- Streams -------------------------------------------------------------------------------- */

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

/* A position in the whole text. Both fields count from 0, and columns are in code points. */
typedef struct arrexp_place {
    uint64_t line, column;
} arrexp_place;

/*
 * A record gives a result for each formula, or for each rule of a set that is truthy or fails. One
 * that is not valid JSON gives a single error. Later releases may add fields at the end.
 */
typedef struct arrexp_result {
    /* For ARREXP_ERROR, see arrexp_last_error(). A position in the data counts from `text`. */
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

    size_t threads; /* the most to use, with the caller's own; 1 by default */

    /*
     * Receives a result, which is valid until it returns. Returning false ends the stream. Calls
     * never overlap, but may come from any of the stream's threads. It is required unless `take` is
     * set.
     */
    bool (*on_result)(const arrexp_result *result, void *user);
    void *user;

    /*
     * Most hosts need nothing below. These callbacks spread a host's own work over the threads too,
     * as in map-reduce. The text is cut into batches of whole records. A worker passes each value
     * of its batch to `take`, which accumulates what it wants in that worker's state. Then
     * `collect` moves that into the batch's partial result, called its `share` here, and the
     * partial results are merged one at a time, in the order of the text:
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
     * Receives a record's text and the value of one formula, which are valid until it returns. For
     * a rule set, the record has only been opened: evaluate the rules with the worker's context.
     * `on_result` gets only what this passes to arrexp_worker_send().
     */
    unsigned (*take)(void *state, const char *text, size_t length, arrexp_value value);

    size_t share_size; /* in bytes; a partial result starts zeroed, and is reused once merged */
    void (*collect)(void *state, void *share);

    /* Merges and empties the partial result of `records` records. False ends the stream. */
    bool (*merge)(void *share, uint64_t records, void *user);

    /* Releases what a partial result holds. It may never have been used, or never merged. */
    void (*release)(void *share);
} arrexp_stream_options;

/* Once a stream returns anything but ARREXP_STREAM_OK, every later call returns the same. */
typedef enum arrexp_stream_status {
    ARREXP_STREAM_OK,
    ARREXP_STREAM_STOPPED, /* a callback ended it */
    ARREXP_STREAM_FAILED,  /* it could not find the next record: see arrexp_last_error() */
    ARREXP_STREAM_NO_ARRAY /* it failed because the text is not the array that the framing needs */
} arrexp_stream_status;

/*
 * The program must outlive the stream. Returns NULL on failure, and bad options are a build error.
 * Feeding, reading or finishing a NULL stream fails too, so one check at the end will do.
 */
ARREXP_API arrexp_stream *arrexp_stream_new(const arrexp_program *program,
                                            const arrexp_stream_options *options);

/* Accepts NULL. */
ARREXP_API void arrexp_stream_free(arrexp_stream *stream);

/*
 * Adds bytes to the text, and returns once the host has had the results of every record that they
 * complete. Threads start after the first megabyte of a call, and have ended when it returns.
 */
ARREXP_API arrexp_stream_status arrexp_stream_feed(arrexp_stream *stream, const char *bytes,
                                                   size_t length);

/* Lets a stream pull its bytes, which saves a copy and keeps its threads busy. */
typedef struct arrexp_source {
    /*
     * Waits for some bytes, stores at most `size`, and returns their count; 0 means that there are
     * no more. Any of the stream's threads may call it, but only one at a time.
     */
    size_t (*read)(char *bytes, size_t size, void *user);

    /*
     * Called once if a callback ends the stream. It must unblock a read that is waiting on another
     * thread, and any later read. It may be NULL if reads never block for long.
     */
    void (*cancel)(void *user);
    void *user;
} arrexp_source;

/* As arrexp_stream_feed(), for all the bytes of a source. */
ARREXP_API arrexp_stream_status arrexp_stream_read(arrexp_stream *stream,
                                                   const arrexp_source *source);

/*
 * Ends the text, and evaluates a last record that has no separator after it. Then no bytes may be
 * added.
 */
ARREXP_API arrexp_stream_status arrexp_stream_finish(arrexp_stream *stream);

/*
 * After a failure, returns the piece of text that the error's position is relative to, and stores
 * the length and the place of that piece. It is valid until the stream is freed.
 */
ARREXP_API const char *arrexp_stream_failed_text(const arrexp_stream *stream, size_t *length,
                                                 arrexp_place *place);

/* ---- Within a callback ---------------------------------------------------------------------- */

/* The worker's context. Use it only for arrexp_to_json(), and in `take` to evaluate rules. */
ARREXP_API arrexp_context *arrexp_worker_context(arrexp_worker *worker);

/* The place of a byte of the record. In `take`, this first waits for the earlier batches. */
ARREXP_API arrexp_place arrexp_worker_place(arrexp_worker *worker, const char *at);

/*
 * In `take`: passes a value to `on_result` as a result of the current record, either now or once
 * the earlier batches are merged. Returns false if the stream has ended, or has no `on_result`.
 */
ARREXP_API bool arrexp_worker_send(arrexp_worker *worker, arrexp_value value);

/*
 * In `take`: waits until all earlier batches are merged, and all that this worker sent has been
 * delivered. From then to the end of its batch, the worker may do whatever `merge` may, such as
 * report an error. Returns false if the stream has ended.
 */
ARREXP_API bool arrexp_worker_await_turn(arrexp_worker *worker);

/* ---- Totals --------------------------------------------------------------------------------- */

/* Aggregates of values from any source. They are not thread-safe. */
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
 * Sums and means need numbers; min and max need all numbers or all strings. Any other value is a
 * runtime error, and changes nothing. After a limit or memory error, all calls fail.
 */
ARREXP_API bool arrexp_totals_add(arrexp_totals *totals, arrexp_value group, arrexp_value value);

/*
 * Gives an object with the aggregates in the list, after "group" if there are groups, which are
 * numbered in order of first appearance. It is valid until the totals are next used. A sum is
 * correctly rounded; with ARREXP_INTEGER terms, it is exact if an ARREXP_INTEGER can hold it. Gives
 * ARREXP_MISSING after the last row.
 */
ARREXP_API arrexp_value arrexp_totals_row(arrexp_totals *totals, size_t index);

#ifdef __cplusplus
}
#endif

#endif
