/*
 * Patterns in the manner of strftime(), always in English. One is checked first, and then followed
 * straight from its text.
 */
#ifndef OPS_TIME_FORMAT_H
#define OPS_TIME_FORMAT_H

#include "ops/time/calendar.h"
#include "ops/time/cursor.h"
#include "ops/time/timezone.h"

typedef struct {
    Time local;
    bool has_offset;
    int32_t offset; /* seconds east of UTC */
    /* After a failure: what is wrong with a text that has the right form, or else NULL. */
    const char *fault;
    /* If a pattern did not match: what it needed, and where in the text. */
    const char *expected, *at;
} TimeText;

/* Takes +HH, +HHMM, +HH:MM or the like with seconds, as seconds east. Either sign will do. */
bool take_offset(Cursor *cursor, int32_t *offset);

/* A date, perhaps with a time of day, which may have an offset. */
bool read_iso(const char *text, size_t length, TimeText *reading);

enum {
    SHORT_NAME = 3, /* letters in %a and %b */
    ISO_SIZE = sizeof "2026-03-01T12:30:00.000+00:53:28" - 1,
};

typedef enum {
    FOR_WRITING,
    FOR_READING
} PatternUse;

/* Returns NULL, or else what is wrong. If that is said of one directive, `culprit` is set to it. */
const char *time_pattern_check(Cursor pattern, PatternUse use, Cursor *culprit);

/* All of the text must match. What it leaves out is taken from 1970-01-01T00:00. */
bool time_pattern_read(Cursor pattern, const char *text, size_t length, TimeText *reading);

/* A time as it is in a zone. Its local time must be within the years 1 to 9999. */
typedef struct {
    Time time;
    int32_t offset;
    const Zone *zone;
} Moment;

/* The most bytes that a pattern can write. */
uint64_t time_pattern_size(Cursor pattern);

/* These two return the end of what they wrote. */
char *time_pattern_write(char *out, Cursor pattern, Moment moment);
char *write_iso(char *out, Moment moment);

#endif
