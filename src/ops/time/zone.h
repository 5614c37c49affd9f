/*
 * A time zone. All that is asked of one is its offset at an instant, since that is all that a
 * host's callback can tell. Everything else is worked out from such answers.
 */
#ifndef OPS_TIME_ZONE_H
#define OPS_TIME_ZONE_H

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

/* The first time at which the zone's clocks show this local time or a later one. */
Time zone_first_reaching(Zone *zone, Time local);

/* Such as "CEST"; NULL if the zone has only an offset. */
const char *zone_abbreviation(const Zone *zone, Time time);

#endif
