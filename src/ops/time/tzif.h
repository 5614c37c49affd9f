/* A zone's history, from a file in the TZif format of RFC 8536. */
#ifndef OPS_TIME_TZIF_H
#define OPS_TIME_TZIF_H

#include "ops/time/calendar.h"

#include <stddef.h>

/*
 * The rule by which a zone's clocks change each year, as a TZif file's footer gives it:
 * "CET-1CEST,M3.5.0,M10.5.0/3". It is POSIX's TZ string, with the extensions of RFC 8536.
 */

enum {
    ABBREVIATION_SIZE = 12,
    MOST_OFFSET = 24 * 60 * 60 - 1 /* seconds, either way */
};

/* How a zone's clocks are set for a period. */
typedef struct {
    int32_t offset; /* seconds east of UTC */
    char abbreviation[ABBREVIATION_SIZE];
} Period;

typedef enum {
    CHANGE_ON_WEEKDAY,  /* Mm.w.d: weekday d (Sunday is 0) in week w (5 is the last) of month m */
    CHANGE_ON_DATE,     /* Jn: day n of the year, from 1, never counting 29 February */
    CHANGE_ON_YEAR_DAY, /* n: day n of the year, from 0 */
} ChangeKind;

typedef struct {
    ChangeKind kind;
    int month, week, day;
    int32_t seconds; /* after that day's midnight, on the clock before the change */
} Change;

typedef struct {
    Period standard, daylight;
    bool changes; /* if not, it is always standard time */
    Change start, end;
} Rule;

bool rule_read(const char *text, size_t length, Rule *rule);

/* It never changes, and is one block from malloc(). */
typedef struct History History;

/*
 * Trusts nothing in the bytes, and takes at most three times their size. Returns NULL with errno
 * set to ENOMEM, or else to EINVAL for a file that is damaged or that counts leap seconds.
 */
History *tzif_read(const char *bytes, size_t length);

/* The period in force, so many seconds after 1970. */
const Period *history_period(const History *history, int64_t seconds);

#endif
