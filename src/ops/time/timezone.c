#include "ops/time/timezone.h"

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

/* The first time at which the zone's clocks show this local time or a later one. */
static Time zone_first_reaching(Zone *zone, Time local)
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

/* ---- Arithmetic ------------------------------------------------------------------------------ */

const char *const part_names[PART_COUNT] = {
    [PART_YEAR] = "year",       [PART_MONTH] = "month",
    [PART_WEEK] = "week",       [PART_DAY] = "day",
    [PART_HOUR] = "hour",       [PART_MINUTE] = "minute",
    [PART_SECOND] = "second",   [PART_MILLISECOND] = "millisecond",
    [PART_WEEKDAY] = "weekday", [PART_DAY_OF_YEAR] = "day-of-year",
};

/* The mean year has 365.2425 days. */
#define MEAN_YEAR (DAY * 3652425 / 10000)

/* Those of the year and the month serve only for estimates. */
static const Time lengths[UNIT_COUNT] = {
    [PART_YEAR] = MEAN_YEAR, [PART_MONTH] = MEAN_YEAR / 12,
    [PART_WEEK] = WEEK,      [PART_DAY] = DAY,
    [PART_HOUR] = HOUR,      [PART_MINUTE] = MINUTE,
    [PART_SECOND] = SECOND,  [PART_MILLISECOND] = 1,
};

static bool follows_calendar(Unit unit)
{
    return unit <= PART_DAY; /* ORDER UNITS */
}

int time_part(Time local, Part part)
{
    int64_t day_number = floor_divide(local, DAY);
    switch (part) {
    case PART_YEAR:
        return date_of(day_number).year;
    case PART_MONTH:
        return date_of(day_number).month;
    case PART_WEEK:
        return iso_week_of(day_number).week;
    case PART_DAY:
        return date_of(day_number).day;
    case PART_WEEKDAY:
        return weekday_of(day_number);
    case PART_DAY_OF_YEAR:
        return day_of_year(day_number);
    default: /* ORDER UNITS: the one before is the next longer */
        return (int)(floor_modulo(local, lengths[part - 1]) / lengths[part]);
    }
}

int64_t most_units(Unit unit)
{
    return (LAST_TIME - FIRST_TIME + MEAN_YEAR) / lengths[unit];
}

static Time add_months(Time local, int64_t amount)
{
    Date date = date_of(floor_divide(local, DAY));
    int64_t months = (int64_t)date.year * 12 + date.month - 1 + amount;
    date.year = (int)floor_divide(months, 12);
    date.month = (int)floor_modulo(months, 12) + 1;
    int last = days_in_month(date.year, date.month);
    date.day = date.day < last ? date.day : last;
    return day_number_of(date) * DAY + floor_modulo(local, DAY);
}

Time time_add(Zone *zone, Time time, int64_t amount, Unit unit)
{
    assert(amount >= -most_units(unit) - 1 && amount <= most_units(unit) + 1);
    /* Adding nothing must not move a time to the earlier of two that look the same. */
    if (!follows_calendar(unit) || amount == 0)
        return time + amount * lengths[unit];
    Time local = zone_local(zone, time);
    if (unit == PART_YEAR || unit == PART_MONTH)
        return zone_resolve(zone, add_months(local, unit == PART_YEAR ? amount * 12 : amount));
    return zone_resolve(zone, local + amount * lengths[unit]);
}

static Time local_start_of(Time local, Unit unit)
{
    int64_t day_number = floor_divide(local, DAY);
    switch (unit) {
    case PART_YEAR:
        return (day_number + 1 - day_of_year(day_number)) * DAY;
    case PART_MONTH:
        return (day_number + 1 - date_of(day_number).day) * DAY;
    case PART_WEEK:
        return (day_number + 1 - weekday_of(day_number)) * DAY;
    default:
        return local - floor_modulo(local, lengths[unit]);
    }
}

Time time_start_of(Zone *zone, Time time, Unit unit)
{
    Time local = zone_local(zone, time);
    Time start = local_start_of(local, unit);
    /* An hour that the clocks repeat is an hour of its own, with its own start. */
    Time by_same_offset = time - (local - start);
    if (!follows_calendar(unit) && zone_local(zone, by_same_offset) == start)
        return by_same_offset;
    return zone_first_reaching(zone, start);
}

static bool passes(Zone *zone, Time from, Time to, int64_t amount, Unit unit)
{
    Time reached = time_add(zone, from, amount, unit);
    return from < to ? reached > to : reached < to;
}

int64_t time_between(Zone *zone, Time from, Time to, Unit unit)
{
    int64_t amount = (to - from) / lengths[unit];
    if (!follows_calendar(unit) || from == to)
        return amount;
    /* That estimate is out by a few days at most, so these loops are short. */
    int step = from < to ? 1 : -1;
    while (!passes(zone, from, to, amount + step, unit))
        amount += step;
    while (passes(zone, from, to, amount, unit))
        amount -= step;
    return amount;
}
