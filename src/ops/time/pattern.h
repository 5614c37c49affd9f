/*
 * Patterns in the manner of strftime(), always in English. One is checked first, and then followed
 * straight from its text.
 */
#ifndef OPS_TIME_PATTERN_H
#define OPS_TIME_PATTERN_H

#include "ops/time/reading.h"
#include "ops/time/zone.h"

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
