/*
 * Times as text: ISO 8601, and formats in the manner of strftime() and strptime(), always in
 * English. A format is not compiled. It is checked first, and then interpreted straight from its
 * text.
 */
#ifndef OPS_TIME_FORMAT_H
#define OPS_TIME_FORMAT_H

#include "ops/time/cursor.h"
#include "ops/time/timezone.h"

typedef struct {
    Time local;
    bool has_offset;
    int32_t offset; /* seconds east of UTC */
    /* After a failure: what is wrong with well-formed text, such as a 13th month; or else NULL. */
    const char *fault;
    /* If the text did not match a format: what was expected, and where. */
    const char *expected, *at;
} ParsedTime;

/* Reads +HH, +HHMM or +HH:MM, with either sign and perhaps seconds, as seconds east of UTC. */
bool take_offset(TimeCursor *cursor, int32_t *offset);

/* Parses an ISO 8601 date, perhaps with a time of day, which may have an offset. */
bool read_iso(const char *text, size_t length, ParsedTime *parsed);

enum {
    ISO_SIZE = sizeof "2026-03-01T12:30:00.000+00:53:28" - 1,
};

typedef enum {
    FOR_WRITING,
    FOR_READING
} FormatUse;

/* Returns what is wrong, or NULL. If one directive is at fault, `culprit` is set to it. */
const char *time_format_check(TimeCursor format, FormatUse use, TimeCursor *culprit);

/* What a format for reading leaves out. */
typedef struct {
    bool no_year;   /* it has a day of the month, but no year */
    bool literal_z; /* it has a Z after the time of day, and does not read an offset */
} FormatGaps;

/* The format must have been checked. */
FormatGaps time_format_gaps(TimeCursor format);

/* Parses all of the text. Fields that the format lacks are taken from 1970-01-01T00:00. */
bool time_format_read(TimeCursor format, const char *text, size_t length, ParsedTime *parsed);

/* An instant in a timezone. Its local time must be within the years 1 to 9999. */
typedef struct {
    Time time;
    int32_t offset;
    const Timezone *tz;
} Moment;

/* The most bytes that a format can write. */
uint64_t time_format_size(TimeCursor format);

/* These two return the end of what they wrote. */
char *time_format_write(char *out, TimeCursor format, Moment moment);
char *write_iso(char *out, Moment moment);

#endif
