/*
 * A worker is one thread's part of a stream. It evaluates the records of a batch in a context of
 * its own, and gives each value to the host's `take`.
 *
 * Results must reach the host's `on_result` in order. A worker whose batch is the head of the
 * reorder buffer delivers them as it makes them. Any other copies them to a backlog. It waits for
 * the earlier batches only when the backlog is full, when a result is an error, and at the end of
 * its batch.
 */
#ifndef STREAM_WORKER_H
#define STREAM_WORKER_H

#include "base/arena.h"
#include "columns/lookahead.h"
#include "stream/framer.h"
#include "stream/reorder.h"

/* Results that wait for the earlier batches. A zeroed backlog is empty. */
typedef struct {
    Buffer results; /* of arrexp_result, whose `text` still points into the batch */
    Arena arena;    /* holds copies of their values */
    size_t size;    /* of both together, in bytes */
} Backlog;

struct arrexp_worker {
    const arrexp_program *program;
    const arrexp_stream_options *options;
    ReorderBuffer *reorder;
    arrexp_context *context;
    Lookahead *ahead; /* NULL until a batch is large enough to need it */
    unsigned (*take)(void *state, const char *text, size_t length, arrexp_value value);
    void *state;           /* for `take`: the host's state, or else the worker itself */
    const Formula *filter; /* if set, `take` need not get a record for which this is falsy */

    Batch batch;
    uint64_t number;      /* of the batch */
    bool at_head;         /* all earlier batches have been merged */
    bool ended;           /* no more results are wanted from this batch */
    arrexp_result result; /* the current result; its record is numbered within the batch */
    Backlog backlog;
    Buffer other_json;     /* swapped with the context's while `on_result` runs */
    size_t counted;        /* lines and columns have been counted up to this offset in the batch, */
    arrexp_place distance; /* which is this far from its start */
};

/* Returns false if memory runs out. Call worker_close() in either case. */
bool worker_open(arrexp_worker *worker, const arrexp_program *program, ReorderBuffer *reorder);
void worker_close(arrexp_worker *worker);

/* Evaluates each record of the worker's batch, and gives the values to the host. */
BatchOutcome worker_evaluate(arrexp_worker *worker);

/* The line and column of a byte of the batch, which must be the head. */
arrexp_place worker_place(arrexp_worker *worker, const char *at);

/* These implement arrexp_worker_send() and arrexp_worker_await_turn(). */
bool worker_send(arrexp_worker *worker, arrexp_value value);
bool worker_await_head(arrexp_worker *worker);

#endif
