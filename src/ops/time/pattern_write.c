/* Writing a time, as ISO 8601 or by a pattern. */
#include "ops/time/pattern.h"

#include "number/number.h"

enum {
    LONGEST_DIRECTIVE = sizeof "-62135596800" - 1, /* %s in the year 1 */
};

_Static_assert(ABBREVIATION_SIZE - 1 <= LONGEST_DIRECTIVE, "%Z must fit");

/* With leading zeros. */
INLINE char *write_digits(char *out, int number, int width)
{
    assert(number >= 0);
    unsigned rest = (unsigned)number;
    for (int i = width; i-- > 0; rest /= 10)
        out[i] = (char)('0' + rest % 10);
    assert(rest == 0);
    return out + width;
}

INLINE char *write_after(char *out, char separator, int number, int width)
{
    *out = separator;
    return write_digits(out + 1, number, width);
}

static char *write_word(char *out, const char *word)
{
    return bytes_copy(out, word, strlen(word));
}

/* Seconds are written only if there are any, as in the local mean times before standard zones. */
static char *write_offset(char *out, int32_t offset, const char *separator)
{
    int seconds = offset < 0 ? -offset : offset;
    out = write_after(out, offset < 0 ? '-' : '+', seconds / 3600, 2);
    out = write_digits(write_word(out, separator), seconds / 60 % 60, 2);
    return seconds % 60 ? write_digits(write_word(out, separator), seconds % 60, 2) : out;
}

static char *write_date(char *out, Date date)
{
    out = write_digits(out, date.year, 4);
    return write_after(write_after(out, '-', date.month, 2), '-', date.day, 2);
}

static char *write_time_of_day(char *out, const Civil *civil)
{
    out = write_digits(out, civil->hour, 2);
    return write_after(write_after(out, ':', civil->minute, 2), ':', civil->second, 2);
}

static char *write_epoch_seconds(char *out, Time time)
{
    int64_t seconds = floor_divide(time, SECOND);
    char digits[DIGITS_SIZE];
    char *end = integer_write(digits, (uint64_t)(seconds < 0 ? -seconds : seconds));
    return bytes_copy(write_word(out, seconds < 0 ? "-" : ""), digits, (size_t)(end - digits));
}

static char *write_zone(char *out, const Moment *moment)
{
    const char *abbreviation = zone_abbreviation(moment->zone, moment->time);
    return abbreviation ? write_word(out, abbreviation) : write_offset(out, moment->offset, ":");
}

static char *write_directive(char *out, char letter, const Moment *moment, const Civil *civil)
{
    Date date = civil->date;
    switch (letter) {
    case 'Y':
        return write_digits(out, date.year, 4);
    case 'y':
        return write_digits(out, date.year % 100, 2);
    case 'm':
        return write_digits(out, date.month, 2);
    case 'b':
        return bytes_copy(out, month_names[date.month - 1], SHORT_NAME);
    case 'B':
        return write_word(out, month_names[date.month - 1]);
    case 'd':
        return write_digits(out, date.day, 2);
    case 'e':
        return date.day < 10 ? write_after(out, ' ', date.day, 1) : write_digits(out, date.day, 2);
    case 'j':
        return write_digits(out, day_of_year(civil->day_number), 3);
    case 'a':
        return bytes_copy(out, weekday_names[weekday_of(civil->day_number) - 1], SHORT_NAME);
    case 'A':
        return write_word(out, weekday_names[weekday_of(civil->day_number) - 1]);
    case 'u':
        return write_digits(out, weekday_of(civil->day_number), 1);
    case 'V':
        return write_digits(out, iso_week_of(civil->day_number).week, 2);
    case 'G':
        return write_digits(out, iso_week_of(civil->day_number).year, 4);
    case 'H':
        return write_digits(out, civil->hour, 2);
    case 'I':
        return write_digits(out, (civil->hour + 11) % 12 + 1, 2);
    case 'p':
        return write_word(out, civil->hour < 12 ? "AM" : "PM");
    case 'M':
        return write_digits(out, civil->minute, 2);
    case 'S':
        return write_digits(out, civil->second, 2);
    case 'L':
        return write_digits(out, civil->millisecond, 3);
    case 'z':
        return write_offset(out, moment->offset, "");
    case 'Z':
        return write_zone(out, moment);
    case 's':
        return write_epoch_seconds(out, moment->time);
    case 'F':
        return write_date(out, date);
    case 'T':
        return write_time_of_day(out, civil);
    default:
        assert(letter == '%');
        return write_word(out, "%");
    }
}

uint64_t time_pattern_size(Cursor pattern)
{
    uint64_t size = 0;
    for (; !cursor_done(&pattern); pattern.at++)
        size += cursor_take(&pattern, '%') ? LONGEST_DIRECTIVE : 1;
    return size;
}

char *time_pattern_write(char *out, Cursor pattern, Moment moment)
{
    Civil civil = civil_of(moment.time + moment.offset * SECOND);
    for (; !cursor_done(&pattern); pattern.at++) {
        if (cursor_take(&pattern, '%'))
            out = write_directive(out, *pattern.at, &moment, &civil);
        else
            *out++ = *pattern.at;
    }
    return out;
}

char *write_iso(char *out, Moment moment)
{
    Civil civil = civil_of(moment.time + moment.offset * SECOND);
    out = write_time_of_day(write_word(write_date(out, civil.date), "T"), &civil);
    out = write_after(out, '.', civil.millisecond, 3);
    return moment.zone->kind == ZONE_UTC ? write_word(out, "Z")
                                         : write_offset(out, moment.offset, ":");
}
