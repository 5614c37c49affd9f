/*
 * A reorder buffer: workers finish numbered batches in any order, and it has the host merge their
 * partial results (the public header's "shares") in the order of the text.
 *
 * The *head* is the first batch that has not been merged. Only the worker that has the head may
 * give the host results, so those need no other lock. A batch that is finished early waits in a
 * ring of slots, and the worker that merges the head also merges any that are ready after it. So a
 * fast core need not wait for a slow one.
 */
#ifndef STREAM_REORDER_H
#define STREAM_REORDER_H

#include "stream/threads.h"
#include <arrexp/stream.h>

/* Lines and columns count from 0, so an arrexp_place can also be the distance across some text. */
static inline arrexp_place place_add(arrexp_place from, arrexp_place distance)
{
    return (arrexp_place){from.line + distance.line,
                          distance.column + (distance.line ? 0 : from.column)};
}

typedef struct {
    uint64_t records;
    arrexp_place extent; /* the distance across its text */
    bool stopped;        /* the host asked for the stream to end here */
} BatchOutcome;

typedef struct {
    BatchOutcome outcome;
    void *partial; /* the host's partial result */
    bool ready;    /* the slot is waiting for another worker to merge it */
} ReorderSlot;

typedef struct {
    const arrexp_stream_options *options;
    ReorderSlot *slots;
    size_t slot_count;
    arrexp_place place; /* where the head starts; only the head's worker may use it */
    uint64_t records;   /* in the batches before the head; likewise */
    Monitor monitor;    /* guards each slot's `ready`, and the fields below */
    uint64_t head;
    bool stopped;
} ReorderBuffer;

/* Returns false if memory runs out. Call reorder_free() in either case. */
bool reorder_init(ReorderBuffer *reorder, const arrexp_stream_options *options);
void reorder_free(ReorderBuffer *reorder);

bool reorder_is_head(ReorderBuffer *reorder, uint64_t number);

/* Waits until the earlier batches are merged. Returns false if the stream has stopped. */
bool reorder_await_head(ReorderBuffer *reorder, uint64_t number);

/* Waits until a batch's slot is empty, and returns it; NULL if the stream has stopped. */
ReorderSlot *reorder_claim(ReorderBuffer *reorder, uint64_t number);

/*
 * Hands in a batch's filled slot. If it is the head, merges it and all that are ready after it.
 * Returns false if one of those merges stopped the stream.
 */
bool reorder_submit(ReorderBuffer *reorder, uint64_t number);

#endif
