/* The loop in which one thread evaluates the records of a batch. */
#ifndef STREAM_WORKER_H
#define STREAM_WORKER_H

#include "base/arena.h"
#include "stream/framer.h"
#include "stream/turns.h"

/* A zeroed backlog is empty and ready. */
typedef struct {
    Buffer results; /* whose records' text is still the batch's */
    Arena arena;    /* holds their values */
    size_t size;    /* of both together */
} Backlog;

struct arrexp_worker {
    const arrexp_program *program;
    const arrexp_stream_options *options;
    Turns *turns;
    arrexp_context *context;
    unsigned (*take)(void *state, const char *text, size_t length, arrexp_value value);
    void *state; /* the host's, unless it has no `take` */

    Batch batch;
    uint64_t number; /* of the batch */
    bool has_turn;
    bool ended;           /* no more results are wanted from this batch */
    arrexp_result result; /* the one being taken; its record is numbered within the batch */
    Backlog backlog;
    Buffer other_json;     /* takes turns with the context's */
    size_t counted;        /* lines and columns have been counted up to this offset in the batch, */
    arrexp_place distance; /* which is this far from its start */
};

/* Returns false if memory runs out. Call worker_close() in either case. */
bool worker_open(arrexp_worker *worker, const arrexp_program *program, Turns *turns);
void worker_close(arrexp_worker *worker);

/* Evaluates each record of the worker's batch, and passes the values to the host. */
Tally worker_evaluate(arrexp_worker *worker);

/* The place of a byte of the batch, whose turn it must be. */
arrexp_place worker_place(arrexp_worker *worker, const char *at);

/* <arrexp/stream.h> describes these. */
bool delivery_send(arrexp_worker *worker, arrexp_value value);
bool delivery_await_turn(arrexp_worker *worker);

#endif
