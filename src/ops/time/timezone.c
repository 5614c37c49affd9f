/* Conversions between UTC and local time, and calendar arithmetic on top of them. */
#include "ops/time/timezone.h"

int32_t timezone_query(Timezone *tz, Time time)
{
    tz->queries++;
    if (tz->kind == TIMEZONE_SYSTEM)
        return tzif_period(tz->tzif, floor_divide(time, SECOND))->offset;
    assert(tz->kind == TIMEZONE_HOST);
    int32_t offset = 0;
    tz->refused = tz->refused ||
                  !tz->host->zone_offset(tz->name, (double)time, &offset, tz->host->user) ||
                  offset < -MOST_OFFSET || offset > MOST_OFFSET;
    return tz->refused ? 0 : offset;
}

/*
 * An offset is less than a day, so the answer is within a day of the local time. No timezone's
 * offset has changed twice in two days, so those at the two ends of that span are the only
 * candidates.
 */
Time timezone_resolve(Timezone *tz, Time local)
{
    Time by_old_offset = local - timezone_offset(tz, local - DAY) * SECOND;
    if (timezone_local(tz, by_old_offset) == local)
        return by_old_offset;
    Time by_new_offset = local - timezone_offset(tz, local + DAY) * SECOND;
    return timezone_local(tz, by_new_offset) == local ? by_new_offset : by_old_offset;
}

/* The first time at which the timezone's clocks show this local time or a later one. */
static Time first_time_reaching(Timezone *tz, Time local)
{
    Time after = timezone_resolve(tz, local);
    /* If the clocks skipped this local time, bisection finds the instant at which they jumped. */
    Time before = after - (timezone_local(tz, after) - local);
    while (after - before > 1) {
        Time middle = before + (after - before) / 2;
        if (timezone_local(tz, middle) < local)
            before = middle;
        else
            after = middle;
    }
    return after;
}

const char *timezone_abbreviation(const Timezone *tz, Time time)
{
    if (tz->kind == TIMEZONE_SYSTEM)
        return tzif_period(tz->tzif, floor_divide(time, SECOND))->abbreviation;
    return tz->kind == TIMEZONE_UTC ? "UTC" : NULL;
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

/* The lengths of the year and the month are means, and serve only for estimates. */
static const Time lengths[UNIT_COUNT] = {
    [PART_YEAR] = MEAN_YEAR, [PART_MONTH] = MEAN_YEAR / 12,
    [PART_WEEK] = WEEK,      [PART_DAY] = DAY,
    [PART_HOUR] = HOUR,      [PART_MINUTE] = MINUTE,
    [PART_SECOND] = SECOND,  [PART_MILLISECOND] = 1,
};

static bool follows_calendar(TimeUnit unit)
{
    return unit <= PART_DAY; /* ORDER UNITS */
}

int time_part(Time local, TimePart part)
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
    default: /* ORDER UNITS: `part - 1` is the next longer unit */
        return (int)(floor_modulo(local, lengths[part - 1]) / lengths[part]);
    }
}

int64_t most_units(TimeUnit unit)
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

Time time_add(Timezone *tz, Time time, int64_t amount, TimeUnit unit)
{
    assert(amount >= -most_units(unit) - 1 && amount <= most_units(unit) + 1);
    /* Adding 0 must not move an ambiguous local time to its earlier instant. */
    if (!follows_calendar(unit) || amount == 0)
        return time + amount * lengths[unit];
    Time local = timezone_local(tz, time);
    if (unit == PART_YEAR || unit == PART_MONTH)
        return timezone_resolve(tz, add_months(local, unit == PART_YEAR ? amount * 12 : amount));
    return timezone_resolve(tz, local + amount * lengths[unit]);
}

static Time local_start_of(Time local, TimeUnit unit)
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

Time time_start_of(Timezone *tz, Time time, TimeUnit unit)
{
    Time local = timezone_local(tz, time);
    Time start = local_start_of(local, unit);
    /* When the clocks go back, the repeated hour has a start of its own. */
    Time by_same_offset = time - (local - start);
    if (!follows_calendar(unit) && timezone_local(tz, by_same_offset) == start)
        return by_same_offset;
    return first_time_reaching(tz, start);
}

static bool passes(Timezone *tz, Time from, Time to, int64_t amount, TimeUnit unit)
{
    Time reached = time_add(tz, from, amount, unit);
    return from < to ? reached > to : reached < to;
}

int64_t time_between(Timezone *tz, Time from, Time to, TimeUnit unit)
{
    int64_t amount = (to - from) / lengths[unit];
    if (!follows_calendar(unit) || from == to)
        return amount;
    /* That estimate is out by a few days at most, so these loops are short. */
    int direction = from < to ? 1 : -1;
    while (!passes(tz, from, to, amount + direction, unit))
        amount += direction;
    while (passes(tz, from, to, amount, unit))
        amount -= direction;
    return amount;
}
