/*
 * Timezones, and arithmetic on times in them. Everything is derived from one query, the offset from
 * UTC at an instant, because that is all that a host's callback can answer.
 */
#ifndef OPS_TIME_TIMEZONE_H
#define OPS_TIME_TIMEZONE_H

#include "ops/time/catalog.h"

#include <arrexp/arrexp.h>

typedef enum {
    TIMEZONE_UTC,
    TIMEZONE_FIXED,
    TIMEZONE_SYSTEM,
    TIMEZONE_HOST
} TimezoneKind;

/* A zeroed timezone is UTC. A query changes the last two fields, so each call works on a copy. */
typedef struct {
    TimezoneKind kind;
    int32_t offset;             /* TIMEZONE_FIXED: seconds east of UTC */
    const Tzif *tzif;           /* TIMEZONE_SYSTEM */
    const arrexp_options *host; /* TIMEZONE_HOST, with `name` */
    const char *name;
    unsigned queries; /* how many were made; the caller charges for them afterwards */
    bool refused;     /* the host failed a query, so the result must be discarded */
} Timezone;

/* Asks the TZif file or the host for the offset. */
int32_t timezone_query(Timezone *tz, Time time);

/* The offset at an instant, in seconds east of UTC. It is less than a day either way. */
INLINE int32_t timezone_offset(Timezone *tz, Time time)
{
    return tz->kind == TIMEZONE_UTC || tz->kind == TIMEZONE_FIXED ? tz->offset
                                                                  : timezone_query(tz, time);
}

INLINE Time timezone_local(Timezone *tz, Time time)
{
    return time + timezone_offset(tz, time) * SECOND;
}

/*
 * Converts a local time to UTC. One that occurs twice gives the earlier instant, and one that the
 * clocks skip is moved forward by the length of the gap.
 */
Time timezone_resolve(Timezone *tz, Time local);

/* Such as "CEST"; NULL if the timezone has only an offset. */
const char *timezone_abbreviation(const Timezone *tz, Time time);

/* ---- Arithmetic ------------------------------------------------------------------------------ */

/* ORDER UNITS: the units come first, from the longest. Those up to a day follow the calendar. */
typedef enum {
    PART_YEAR,
    PART_MONTH,
    PART_WEEK,
    PART_DAY,
    PART_HOUR,
    PART_MINUTE,
    PART_SECOND,
    PART_MILLISECOND,
    PART_WEEKDAY,
    PART_DAY_OF_YEAR,
} TimePart;

/* One of the first UNIT_COUNT parts. */
typedef TimePart TimeUnit;

enum {
    UNIT_COUNT = PART_MILLISECOND + 1,
    PART_COUNT = PART_DAY_OF_YEAR + 1
};

extern HIDDEN const char *const part_names[PART_COUNT];

int time_part(Time local, TimePart part);

/* Adding more of a unit than this takes any time out of range. */
int64_t most_units(TimeUnit unit);

/* The times that these take must be within the years 1 to 9999, but their results need not be. */
Time time_add(Timezone *tz, Time time, int64_t amount, TimeUnit unit);
Time time_start_of(Timezone *tz, Time time, TimeUnit unit);

/* The most units that time_add() can move `from` toward `to` without passing it. */
int64_t time_between(Timezone *tz, Time from, Time to, TimeUnit unit);

#endif
