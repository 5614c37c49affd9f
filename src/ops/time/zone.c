#include "ops/time/zone.h"

int32_t zone_ask(Zone *zone, Time time)
{
    zone->questions++;
    if (zone->kind == ZONE_SYSTEM)
        return history_period(zone->history, floor_divide(time, SECOND))->offset;
    assert(zone->kind == ZONE_HOSTED);
    int32_t offset = 0;
    zone->refused = zone->refused ||
                    !zone->host->zone_offset(zone->name, (double)time, &offset, zone->host->user) ||
                    offset < -MOST_OFFSET || offset > MOST_OFFSET;
    return zone->refused ? 0 : offset;
}

/*
 * An offset is less than a day, so the answer is within a day of the local time. No zone's offset
 * has changed twice in two days, so those at the two ends of that span are the only candidates.
 */
Time zone_resolve(Zone *zone, Time local)
{
    Time by_old_offset = local - zone_offset(zone, local - DAY) * SECOND;
    if (zone_local(zone, by_old_offset) == local)
        return by_old_offset;
    Time by_new_offset = local - zone_offset(zone, local + DAY) * SECOND;
    return zone_local(zone, by_new_offset) == local ? by_new_offset : by_old_offset;
}

Time zone_first_reaching(Zone *zone, Time local)
{
    Time after = zone_resolve(zone, local);
    /* In a gap, the clocks jumped at most the gap's length before that. Bisection finds when. */
    Time before = after - (zone_local(zone, after) - local);
    while (after - before > 1) {
        Time middle = before + (after - before) / 2;
        if (zone_local(zone, middle) < local)
            before = middle;
        else
            after = middle;
    }
    return after;
}

const char *zone_abbreviation(const Zone *zone, Time time)
{
    if (zone->kind == ZONE_SYSTEM)
        return history_period(zone->history, floor_divide(time, SECOND))->abbreviation;
    return zone->kind == ZONE_UTC ? "UTC" : NULL;
}
