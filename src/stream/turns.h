/*
 * Has the shares of numbered batches merged in order. It is a batch's turn when all before it have
 * been merged. Shares wait for their turn in a ring of slots, and the worker that merges one goes
 * on to merge any that are ready after it, so a fast core need not wait for a slow one.
 */
#ifndef STREAM_TURNS_H
#define STREAM_TURNS_H

#include "stream/threads.h"
#include <arrexp/stream.h>

static inline arrexp_place place_add(arrexp_place from, arrexp_place distance)
{
    return (arrexp_place){from.line + distance.line,
                          distance.column + (distance.line ? 0 : from.column)};
}

/* The distance from the start of a text to its end. */
arrexp_place place_across(const char *text, size_t length);

/* What came of evaluating a batch. */
typedef struct {
    uint64_t records;
    arrexp_place extent; /* the distance across its text */
    bool stopped;        /* the host asked for the stream to end here */
} Tally;

typedef struct {
    Tally tally;
    void *share; /* the host's */
    bool ready;  /* the slot is waiting for another worker to merge it */
} Slot;

typedef struct {
    const arrexp_stream_options *options;
    Slot *slots;
    size_t slot_count;
    arrexp_place place; /* where the batch whose turn it is starts; only that turn may use it */
    uint64_t records;   /* in the batches before that one; likewise */
    Monitor *monitor;   /* guards each slot's `ready`, and the fields below */
    uint64_t turn;
    bool stopped;
} Turns;

/* Returns false if memory runs out. Call turns_free() in either case. */
bool turns_init(Turns *turns, const arrexp_stream_options *options);
void turns_free(Turns *turns);

/* Whether it is a batch's turn already. */
bool turns_has_come(Turns *turns, uint64_t number);

/* Waits for a batch's turn. Returns false if the stream has stopped. */
bool turns_await(Turns *turns, uint64_t number);

/* Waits until a batch's slot is empty, and returns it; NULL if the stream has stopped. */
Slot *turns_claim(Turns *turns, uint64_t number);

/*
 * Hands in a batch's filled slot. If its turn has come, merges it and all that are ready after it.
 * Returns false if one of those merges stopped the stream.
 */
bool turns_submit(Turns *turns, uint64_t number);

#endif
