/*
 * Follows a path through a value to the array that holds the records. No record covers the rest of
 * the value, its envelope, so that is validated here. It is taken a token at a time, and only the
 * current token is kept, so it may be of any size.
 */
#ifndef STREAM_ENVELOPE_H
#define STREAM_ENVELOPE_H

#include "stream/elements.h"

/* What the next token may be. */
typedef enum {
    EXPECT_VALUE,
    EXPECT_VALUE_OR_CLOSE,
    EXPECT_KEY,
    EXPECT_KEY_OR_CLOSE,
    EXPECT_COLON,
    EXPECT_COMMA_OR_CLOSE,
    EXPECT_NOTHING,
    IN_RECORDS,
    LOST, /* the syntax was wrong, and the start of another value has not been found */
} Expectation;

/* It is zeroed at the start of a value. */
typedef struct {
    Expectation expect;
    size_t depth;
    size_t on_path; /* how many of the open containers the path goes through */
    size_t steps;   /* how many steps of the path have been found */
    uint64_t index; /* the items passed in the innermost array on the path */
    bool wanted;    /* the last key is on the path, and its value has not started */
    bool failed;    /* the path has had its one fault, and is no longer followed */
    Elements elements;
} Descent;

typedef struct {
    const char *path; /* keys and indexes with dots between them; empty for the value itself */
    size_t step_count;
    bool loose;
    bool repeats; /* another value may follow directly */
    Descent now;
    bool in_object[MAX_VALUE_DEPTH]; /* for each open container */
    Buffer key;                      /* for one that has escapes */
} Envelope;

/* The path must outlive the envelope. */
void envelope_init(Envelope *envelope, const char *path, bool loose, bool repeats);
void envelope_free(Envelope *envelope);

/* Goes on to the limit, or to a fault. Once that is cleared, it can go on again. */
void envelope_advance(Envelope *envelope, Cursor *cursor);

/* Whether nothing but white space has come since the last value ended, or since the start. */
static inline bool envelope_is_idle(const Envelope *envelope)
{
    return envelope->now.expect == EXPECT_VALUE && envelope->now.depth == 0;
}

#endif
