#include "ops/time/rule.h"

#include "ops/time/cursor.h"

enum {
    HOUR_SECONDS = 60 * 60,
    DAY_SECONDS = 24 * HOUR_SECONDS,
    MOST_HOURS = 7 * 24 - 1,  /* RFC 8536, section 3.3.1 */
    FIRST_OF_MARCH = 31 + 29, /* as a Jn date */
};

bool period_name(Period *period, const char *text, size_t length)
{
    if (length >= ABBREVIATION_SIZE)
        return false;
    for (size_t i = 0; i < length; i++) {
        if (!is_letter(text[i]) && !is_digit(text[i]) && text[i] != '+' && text[i] != '-')
            return false;
    }
    *bytes_copy(period->abbreviation, text, length) = '\0';
    return true;
}

/* Letters, or anything between angle brackets. */
static bool read_name(Cursor *cursor, Period *period)
{
    bool bracketed = cursor_take(cursor, '<');
    const char *start = cursor->at;
    while (!cursor_done(cursor) && (bracketed ? *cursor->at != '>' : is_letter(*cursor->at)))
        cursor->at++;
    return cursor->at > start && period_name(period, start, (size_t)(cursor->at - start)) &&
           (!bracketed || cursor_take(cursor, '>'));
}

static bool read_within(Cursor *cursor, int low, int high, int *number)
{
    return cursor_number(cursor, 1, 3, number) && *number >= low && *number <= high;
}

/* [+-]h[:m[:s]] */
static bool read_duration(Cursor *cursor, int32_t *duration)
{
    bool negative = !cursor_take(cursor, '+') && cursor_take(cursor, '-');
    int hours;
    int minutes = 0;
    int seconds = 0;
    if (!read_within(cursor, 0, MOST_HOURS, &hours) ||
        (cursor_take(cursor, ':') && !read_within(cursor, 0, 59, &minutes)) ||
        (cursor_take(cursor, ':') && !read_within(cursor, 0, 59, &seconds)))
        return false;
    *duration = (negative ? -1 : 1) * (hours * HOUR_SECONDS + minutes * 60 + seconds);
    return true;
}

/* POSIX counts offsets westwards. */
static bool read_offset(Cursor *cursor, Period *period)
{
    int32_t west;
    if (!read_duration(cursor, &west))
        return false;
    period->offset = -west;
    return west >= -MOST_OFFSET && west <= MOST_OFFSET;
}

static bool read_day(Cursor *cursor, Change *change)
{
    if (cursor_take(cursor, 'M')) {
        change->kind = CHANGE_ON_WEEKDAY;
        return read_within(cursor, 1, 12, &change->month) && cursor_take(cursor, '.') &&
               read_within(cursor, 1, 5, &change->week) && cursor_take(cursor, '.') &&
               read_within(cursor, 0, 6, &change->day);
    }
    bool dated = cursor_take(cursor, 'J');
    change->kind = dated ? CHANGE_ON_DATE : CHANGE_ON_YEAR_DAY;
    return read_within(cursor, dated, 365, &change->day);
}

static bool read_change(Cursor *cursor, Change *change)
{
    change->seconds = 2 * HOUR_SECONDS;
    return cursor_take(cursor, ',') && read_day(cursor, change) &&
           (!cursor_take(cursor, '/') || read_duration(cursor, &change->seconds));
}

bool rule_read(const char *text, size_t length, Rule *rule)
{
    Cursor cursor = {text, text + length};
    *rule = (Rule){0};
    if (!read_name(&cursor, &rule->standard) || !read_offset(&cursor, &rule->standard))
        return false;
    if (cursor_done(&cursor))
        return true;
    rule->changes = true;
    rule->daylight.offset = rule->standard.offset + HOUR_SECONDS;
    if (!read_name(&cursor, &rule->daylight) || cursor_done(&cursor) ||
        (*cursor.at != ',' && !read_offset(&cursor, &rule->daylight)))
        return false;
    return rule->daylight.offset <= MOST_OFFSET && read_change(&cursor, &rule->start) &&
           read_change(&cursor, &rule->end) && cursor_done(&cursor);
}

static int64_t day_of_change(const Change *change, int year)
{
    if (change->kind == CHANGE_ON_YEAR_DAY)
        return day_number_of((Date){year, 1, 1}) + change->day;
    if (change->kind == CHANGE_ON_DATE)
        return change->day < FIRST_OF_MARCH
                   ? day_number_of((Date){year, 1, 1}) + change->day - 1
                   : day_number_of((Date){year, 3, 1}) + change->day - FIRST_OF_MARCH;
    int64_t first = day_number_of((Date){year, change->month, 1});
    int later = (change->day + 7 - weekday_of(first)) % 7 + 7 * (change->week - 1);
    return first + (later < days_in_month(year, change->month) ? later : later - 7);
}

static int64_t instant_of_change(const Change *change, int year, const Period *before)
{
    return day_of_change(change, year) * DAY_SECONDS + change->seconds - before->offset;
}

const Period *rule_period(const Rule *rule, int64_t seconds)
{
    if (!rule->changes)
        return &rule->standard;
    /* This seeks the last change so far. A year's changes may come up to eight days before it. */
    for (int year = date_of(floor_divide(seconds, DAY_SECONDS) + 8).year;; year--) {
        int64_t start = instant_of_change(&rule->start, year, &rule->standard);
        int64_t end = instant_of_change(&rule->end, year, &rule->daylight);
        if (start <= seconds && (end > seconds || end < start))
            return &rule->daylight;
        if (end <= seconds)
            return &rule->standard;
    }
}
