/*
 * A time zone. All that is asked of one is its offset at an instant, since that is all that a
 * host's callback can tell. Everything else is worked out from such answers.
 */
#ifndef OPS_TIME_TIMEZONE_H
#define OPS_TIME_TIMEZONE_H

#include "ops/time/catalog.h"

#include <arrexp/arrexp.h>

typedef enum {
    ZONE_UTC,
    ZONE_FIXED,
    ZONE_SYSTEM,
    ZONE_HOSTED
} ZoneKind;

/* A zeroed zone is UTC. Asking changes its last two fields, so each call works on a copy. */
typedef struct {
    ZoneKind kind;
    int32_t offset;             /* of a fixed zone, in seconds east of UTC */
    const History *history;     /* of one of the system's */
    const arrexp_options *host; /* of one of the host's, with its name */
    const char *name;
    unsigned questions; /* how often a history or the host was asked, which is paid for after */
    bool refused;       /* the host once gave no offset, so all answers are to be thrown away */
} Zone;

int32_t zone_ask(Zone *zone, Time time);

/* In seconds east of UTC, and less than a day either way. */
INLINE int32_t zone_offset(Zone *zone, Time time)
{
    return zone->kind == ZONE_UTC || zone->kind == ZONE_FIXED ? zone->offset : zone_ask(zone, time);
}

INLINE Time zone_local(Zone *zone, Time time)
{
    return time + zone_offset(zone, time) * SECOND;
}

/* The time of a local time: the earlier if it occurs twice, and moved forward by any gap. */
Time zone_resolve(Zone *zone, Time local);

/* Such as "CEST"; NULL if the zone has only an offset. */
const char *zone_abbreviation(const Zone *zone, Time time);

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
} Part;

/* One of the first UNIT_COUNT parts. */
typedef Part Unit;

enum {
    UNIT_COUNT = PART_MILLISECOND + 1,
    PART_COUNT = PART_DAY_OF_YEAR + 1
};

extern HIDDEN const char *const part_names[PART_COUNT];

int time_part(Time local, Part part);

/* An amount that is larger than this takes any time out of range. */
int64_t most_units(Unit unit);

Time time_add(Zone *zone, Time time, int64_t amount, Unit unit);
Time time_start_of(Zone *zone, Time time, Unit unit);

/* The most units that time_add() can move `from` toward `to` without passing it. */
int64_t time_between(Zone *zone, Time from, Time to, Unit unit);

#endif
