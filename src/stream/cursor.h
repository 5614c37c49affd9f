/* How far the search for records has come, in text that arrives in pieces. */
#ifndef STREAM_CURSOR_H
#define STREAM_CURSOR_H

#include "base/bounds.h"
#include "base/buffer.h"
#include "stream/fault.h"
#include "json/scan.h"

typedef struct {
    const ScanPath *vector;
    SplitState split;
    size_t start; /* of the record or token that has not ended yet */
    Piece fault;  /* the search stops at one, and sets all of it but `start` and `end` */

    /* These are set afresh for each search. */
    const char *text;
    size_t limit;   /* the text may be read up to here */
    bool closed;    /* it ends there, or at least the value does */
    Buffer *pieces; /* gets a Piece for each record */
} Cursor;

/* The first fault is the one that counts. */
INLINE void cursor_fail(Cursor *cursor, FrameFault fault, size_t at)
{
    if (!cursor->fault.fault)
        cursor->fault = (Piece){.at = (uint32_t)at, .fault = (uint8_t)fault};
}

INLINE void cursor_fail_syntax(Cursor *cursor, Fault syntax, size_t at)
{
    if (!cursor->fault.fault)
        cursor->fault =
            (Piece){.at = (uint32_t)at, .fault = FRAME_SYNTAX, .syntax = (uint8_t)syntax};
}

/* Whether the current record or token is within the limit on size. If not, that is a fault. */
INLINE bool cursor_fits(Cursor *cursor)
{
    if (LIKELY(cursor->split.at - cursor->start <= MAX_RECORD_SIZE))
        return true;
    cursor_fail(cursor, FRAME_RECORD_SIZE, cursor->start);
    return false;
}

INLINE void cursor_add(Cursor *cursor, Piece piece)
{
    Piece *next = (void *)buffer_reserve(cursor->pieces, sizeof piece);
    if (UNLIKELY(!next)) {
        cursor->fault = (Piece){.fault = FRAME_MEMORY};
        return;
    }
    *next = piece;
    cursor->pieces->length += sizeof piece;
}

/* Ends the current record where the search stands. */
INLINE void cursor_end_record(Cursor *cursor)
{
    if (!cursor_fits(cursor))
        return;
    cursor_add(cursor,
               (Piece){.start = (uint32_t)cursor->start, .end = (uint32_t)cursor->split.at});
    cursor->start = cursor->split.at;
}

/*
 * Goes on through a string, to just after its closing quote or up to the limit. A newline also ends
 * a string, where it is never valid, so that a stray quote spoils only one line.
 */
INLINE void cursor_pass_string(Cursor *cursor, size_t limit)
{
    const char *text = cursor->text;
    size_t at = cursor->split.at;
    bool escaped = cursor->split.escaped;
    for (; at < limit && (escaped || (text[at] != '"' && text[at] != '\n')); at++)
        escaped = !escaped && text[at] == '\\';
    cursor->split.escaped = escaped;
    cursor->split.in_string = at == limit;
    cursor->split.at = at + (at < limit);
}

/* After the vector path stops, the plain one takes the block that it stopped at. */
INLINE size_t cursor_block_end(const Cursor *cursor)
{
    size_t end = cursor->split.at + SPLIT_BLOCK;
    return end < cursor->limit ? end : cursor->limit;
}

#endif
