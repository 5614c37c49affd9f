/*
 * Exponential backoff, for a fast path that costs time when the data does not suit it. The path
 * notes what each attempt gained and lost, in estimated nanoseconds. When it is too
 * far behind it sits out some attempts, and sits out more each time until it has caught up again.
 */
#ifndef BASE_BACKOFF_H
#define BASE_BACKOFF_H

#include "base/bytes.h"

/* A zeroed backoff is ready. */
typedef struct {
    size_t debt;
    size_t resting; /* how many more attempts it will sit out */
    size_t rests;   /* how many it has taken since it was last out of debt */
} Backoff;

enum {
    BACKOFF_MOST_DEBT = 100000,
    BACKOFF_FIRST_REST = 16,
    BACKOFF_MOST_RESTS = 4 /* each is four times as long as the one before, up to this many */
};

/* Whether to make the next attempt. */
INLINE bool backoff_allows(Backoff *backoff)
{
    if (!backoff->resting)
        return true;
    backoff->resting--;
    return false;
}

INLINE void backoff_note(Backoff *backoff, size_t gained, size_t lost)
{
    backoff->debt = backoff->debt + lost > gained ? backoff->debt + lost - gained : 0;
    if (!backoff->debt)
        backoff->rests = 0;
    if (backoff->debt <= BACKOFF_MOST_DEBT)
        return;
    backoff->resting = (size_t)BACKOFF_FIRST_REST << 2 * backoff->rests;
    backoff->rests += backoff->rests + 1 < BACKOFF_MOST_RESTS;
    backoff->debt = BACKOFF_MOST_DEBT;
}

#endif
