/* A cursor for parsing text from left to right. A function that returns false has not moved it. */
#ifndef OPS_TIME_CURSOR_H
#define OPS_TIME_CURSOR_H

#include "base/bytes.h"

typedef struct {
    const char *at, *end;
} TimeCursor;

INLINE TimeCursor cursor_over(const char *text)
{
    return (TimeCursor){text, text + strlen(text)};
}

INLINE bool cursor_done(const TimeCursor *cursor)
{
    return cursor->at == cursor->end;
}

INLINE size_t cursor_left(const TimeCursor *cursor)
{
    return (size_t)(cursor->end - cursor->at);
}

INLINE bool cursor_take(TimeCursor *cursor, char wanted)
{
    bool found = !cursor_done(cursor) && *cursor->at == wanted;
    cursor->at += found;
    return found;
}

/* Takes as many digits as there are, up to `most`, if there are at least `least`. */
INLINE bool cursor_number(TimeCursor *cursor, size_t least, size_t most, int *number)
{
    assert(most <= 9);
    size_t count = 0;
    int sum = 0;
    for (; count < most && count < cursor_left(cursor) && is_digit(cursor->at[count]); count++)
        sum = sum * 10 + (cursor->at[count] - '0');
    if (count < least)
        return false;
    cursor->at += count;
    *number = sum;
    return true;
}

#endif
