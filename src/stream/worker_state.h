/* What one thread of a stream has: a context, a batch, and results that wait for its turn. */
#ifndef STREAM_WORKER_STATE_H
#define STREAM_WORKER_STATE_H

#include "stream/backlog.h"
#include "stream/framer.h"
#include "stream/turns.h"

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

#endif
