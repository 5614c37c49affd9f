/*
 * The history of a timezone's offsets, from a TZif file (RFC 8536).
 *
 * A file lists past transitions, and ends with a POSIX TZ rule for all later years, such as
 * "CET-1CEST,M3.5.0,M10.5.0/3".
 */
#ifndef OPS_TIME_TZIF_H
#define OPS_TIME_TZIF_H

#include "ops/time/calendar.h"

#include <stddef.h>

enum {
    ABBREVIATION_SIZE = 12,
    MOST_OFFSET = 24 * 60 * 60 - 1 /* seconds, either way */
};

/* The offset and abbreviation that are in force between two transitions. */
typedef struct {
    int32_t offset; /* seconds east of UTC */
    char abbreviation[ABBREVIATION_SIZE];
} TzPeriod;

typedef enum {
    CHANGE_ON_WEEKDAY,  /* Mm.w.d: weekday d (Sunday is 0) in week w (5 is the last) of month m */
    CHANGE_ON_DATE,     /* Jn: day n of the year, from 1, never counting 29 February */
    CHANGE_ON_YEAR_DAY, /* n: day n of the year, from 0 */
} TzChangeKind;

/* When in each year daylight saving time starts or ends. */
typedef struct {
    TzChangeKind kind;
    int month, week, day;
    int32_t seconds; /* after that day's midnight, on the clock before the change */
} TzChange;

/* A POSIX TZ rule, with the extensions of RFC 8536. */
typedef struct {
    TzPeriod standard, daylight;
    bool changes; /* if not, it is always standard time */
    TzChange start, end;
} TzRule;

bool tz_rule_read(const char *text, size_t length, TzRule *rule);

/* A parsed file. It is immutable, and is one block from malloc(). */
typedef struct Tzif Tzif;

/*
 * Parses untrusted bytes, and allocates at most three times their size. Returns NULL with errno set
 * to ENOMEM, or to EINVAL for a file that is damaged or that counts leap seconds.
 */
Tzif *tzif_read(const char *bytes, size_t length);

/* The period in force at a Unix time, in seconds. */
const TzPeriod *tzif_period(const Tzif *tzif, int64_t seconds);

#endif
