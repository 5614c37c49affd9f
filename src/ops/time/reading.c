#include "ops/time/reading.h"

INLINE bool take_pair(Cursor *cursor, int *number)
{
    return cursor_number(cursor, 2, 2, number);
}

/* Takes two more digits of an offset if they are there, after a colon if it has colons. */
static bool take_sixtieths(Cursor *cursor, bool colons, int *number)
{
    Cursor ahead = *cursor;
    if ((colons && !cursor_take(&ahead, ':')) || !take_pair(&ahead, number))
        return false;
    *cursor = ahead;
    return true;
}

bool take_offset(Cursor *cursor, int32_t *offset)
{
    Cursor ahead = *cursor;
    bool west = cursor_take(&ahead, '-');
    int hours;
    int minutes = 0;
    int seconds = 0;
    if ((!west && !cursor_take(&ahead, '+')) || !take_pair(&ahead, &hours))
        return false;
    bool colons = !cursor_done(&ahead) && *ahead.at == ':';
    if (take_sixtieths(&ahead, colons, &minutes))
        take_sixtieths(&ahead, colons, &seconds);
    if (hours > 23 || minutes > 59 || seconds > 59)
        return false;
    *offset = (west ? -1 : 1) * ((hours * 60 + minutes) * 60 + seconds);
    *cursor = ahead;
    return true;
}

static const char *fault_of(const Civil *civil)
{
    Date date = civil->date;
    if (date.year < 1)
        return "years start at 1";
    if (date.month < 1 || date.month > 12)
        return "months go from 1 to 12";
    if (date.day < 1 || date.day > days_in_month(date.year, date.month))
        return "that month has no such day";
    if (civil->hour > 23)
        return "hours go from 0 to 23";
    return civil->minute > 59 || civil->second > 59 ? "minutes and seconds go from 0 to 59" : NULL;
}

bool reading_set(TimeText *reading, const Civil *civil)
{
    reading->fault = fault_of(civil);
    if (reading->fault)
        return false;
    reading->local = day_number_of(civil->date) * DAY + civil->hour * HOUR +
                     civil->minute * MINUTE + civil->second * SECOND + civil->millisecond;
    return true;
}

INLINE bool take_date(Cursor *cursor, Date *date)
{
    return cursor_number(cursor, 4, 4, &date->year) && cursor_take(cursor, '-') &&
           take_pair(cursor, &date->month) && cursor_take(cursor, '-') &&
           take_pair(cursor, &date->day);
}

/* Digits past the third are dropped. */
INLINE bool take_fraction(Cursor *cursor, int *millisecond)
{
    const char *start = cursor->at;
    for (int weight = 100; !cursor_done(cursor) && is_digit(*cursor->at); weight /= 10)
        *millisecond += (*cursor->at++ - '0') * weight;
    return cursor->at > start;
}

INLINE bool take_time_of_day(Cursor *cursor, Civil *civil)
{
    if (!take_pair(cursor, &civil->hour) || !cursor_take(cursor, ':') ||
        !take_pair(cursor, &civil->minute))
        return false;
    if (!cursor_take(cursor, ':'))
        return true;
    if (!take_pair(cursor, &civil->second))
        return false;
    bool has_fraction = cursor_take(cursor, '.') || cursor_take(cursor, ',');
    return !has_fraction || take_fraction(cursor, &civil->millisecond);
}

bool read_iso(const char *text, size_t length, TimeText *reading)
{
    Cursor cursor = {text, text + length};
    Civil civil = {0};
    *reading = (TimeText){0};
    if (!take_date(&cursor, &civil.date))
        return false;
    if (cursor_take(&cursor, 'T') || cursor_take(&cursor, ' ')) {
        if (!take_time_of_day(&cursor, &civil))
            return false;
        reading->has_offset = cursor_take(&cursor, 'Z') || take_offset(&cursor, &reading->offset);
    }
    return cursor_done(&cursor) && reading_set(reading, &civil);
}
