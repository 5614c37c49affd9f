/*
 * Puts the output of numbered batches in order. Only the thread whose turn it is may write. One
 * that finishes early can leave its output for that thread, so a fast core need not wait for a slow
 * one.
 */
#ifndef CLI_TURNS_H
#define CLI_TURNS_H

#include "cli/place.h"
#include "cli/text.h"

#include <pthread.h>

enum {
    MOST_AHEAD = 128
};

/* What evaluating a batch came to. */
typedef struct {
    Text out;
    Place extent; /* of the batch's text */
    uint64_t records;
    uint64_t position; /* in the input, after it */
} Harvest;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t passed;
    uint64_t turn;
    size_t ahead; /* how far past the turn a harvest may be left; at most MOST_AHEAD */
    bool stopped;
    bool is_left[MOST_AHEAD];
    Harvest left[MOST_AHEAD];
} Turns;

#define TURNS_START(reach)                                                                      \
    {                                                                                           \
        .lock = PTHREAD_MUTEX_INITIALIZER, .passed = PTHREAD_COND_INITIALIZER, .ahead = (reach) \
    }

/* Waits for a batch's turn. False if the stream has stopped. */
bool turns_await(Turns *turns, uint64_t number);

/* Trades a harvest for an empty one. False if its turn has come, or is too far off. */
bool turns_leave(Turns *turns, uint64_t number, Harvest *harvest);

/* Ends the turn. If the next one's harvest was left, returns it, and that turn is the caller's. */
Harvest *turns_pass(Turns *turns);

/* Ends the turn, and gives no more. */
void turns_stop(Turns *turns);

void turns_free(Turns *turns);

#endif
