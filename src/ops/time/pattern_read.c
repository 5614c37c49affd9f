/* Reading a time by a pattern. Directives fill in fields, which are put together at the end. */
#include "ops/time/pattern.h"

typedef enum {
    FIELD_YEAR,
    FIELD_MONTH,
    FIELD_DAY,
    FIELD_WEEKDAY,
    FIELD_HOUR,
    FIELD_HOUR_OF_12,
    FIELD_HALF, /* 1 for AM and 2 for PM */
    FIELD_MINUTE,
    FIELD_SECOND,
    FIELD_MILLISECOND,
    FIELD_OFFSET,
    FIELD_EPOCH_SECONDS,
    FIELD_COUNT
} TimeField;

enum {
    FIRST_SHORT_YEAR = 1969, /* POSIX reads %y as 1969 to 2068 */
    MOST_EPOCH_DIGITS = 15,  /* well past the year 9999, and well short of overflow */
};

typedef struct {
    Cursor text;
    TimeText *reading;
    bool given[FIELD_COUNT];
    int64_t fields[FIELD_COUNT];
} Reader;

static bool expect(Reader *reader, const char *expected)
{
    reader->reading->expected = expected;
    reader->reading->at = reader->text.at;
    return false;
}

static bool refuse(Reader *reader, const char *fault)
{
    reader->reading->fault = fault;
    return false;
}

static bool give(Reader *reader, TimeField field, int64_t value)
{
    if (reader->given[field] && reader->fields[field] != value)
        return refuse(reader, "it gives one part twice, with different values");
    reader->given[field] = true;
    reader->fields[field] = value;
    return true;
}

static bool read_number(Reader *reader, TimeField field, size_t least, size_t most,
                        const char *expected)
{
    int number;
    return cursor_number(&reader->text, least, most, &number) ? give(reader, field, number)
                                                              : expect(reader, expected);
}

static bool read_short_year(Reader *reader)
{
    int year;
    if (!cursor_number(&reader->text, 2, 2, &year))
        return expect(reader, "a year of two digits");
    return give(reader, FIELD_YEAR, FIRST_SHORT_YEAR + floor_modulo(year - FIRST_SHORT_YEAR, 100));
}

/* A name in either case, whole or as its first three letters. The field counts from 1. */
static bool read_name(Reader *reader, TimeField field, const char *const *names, int count,
                      const char *expected)
{
    Cursor *text = &reader->text;
    for (int i = 0; i < count; i++) {
        size_t same = 0;
        while (names[i][same] && same < cursor_left(text) &&
               (text->at[same] | 0x20) == (names[i][same] | 0x20))
            same++;
        if (!names[i][same] || same >= SHORT_NAME) {
            text->at += names[i][same] ? SHORT_NAME : same;
            return give(reader, field, i + 1);
        }
    }
    return expect(reader, expected);
}

static bool read_offset(Reader *reader)
{
    int32_t offset = 0;
    if (!cursor_take(&reader->text, 'Z') && !take_offset(&reader->text, &offset))
        return expect(reader, "an offset such as +0530");
    return give(reader, FIELD_OFFSET, offset);
}

static bool read_epoch_seconds(Reader *reader)
{
    bool negative = cursor_take(&reader->text, '-');
    int64_t seconds = 0;
    int count = 0;
    for (int digit; count < MOST_EPOCH_DIGITS && cursor_number(&reader->text, 1, 1, &digit);
         count++)
        seconds = seconds * 10 + digit;
    return count ? give(reader, FIELD_EPOCH_SECONDS, negative ? -seconds : seconds)
                 : expect(reader, "a number of seconds");
}

static bool read_pattern(Reader *reader, Cursor pattern);

static bool read_directive(Reader *reader, char letter)
{
    static const char *const halves[] = {"AM", "PM"};
    switch (letter) {
    case 'Y':
        return read_number(reader, FIELD_YEAR, 4, 4, "a year of four digits");
    case 'y':
        return read_short_year(reader);
    case 'm':
        return read_number(reader, FIELD_MONTH, 1, 2, "a month's number");
    case 'b':
    case 'B':
        return read_name(reader, FIELD_MONTH, month_names, 12, "a month's name");
    case 'e':
        cursor_take(&reader->text, ' ');
        return read_number(reader, FIELD_DAY, 1, 2, "a day");
    case 'd':
        return read_number(reader, FIELD_DAY, 1, 2, "a day");
    case 'a':
    case 'A':
        return read_name(reader, FIELD_WEEKDAY, weekday_names, 7, "a weekday's name");
    case 'H':
        return read_number(reader, FIELD_HOUR, 1, 2, "an hour");
    case 'I':
        return read_number(reader, FIELD_HOUR_OF_12, 1, 2, "an hour");
    case 'p':
        return read_name(reader, FIELD_HALF, halves, 2, "AM or PM");
    case 'M':
        return read_number(reader, FIELD_MINUTE, 1, 2, "minutes");
    case 'S':
        return read_number(reader, FIELD_SECOND, 1, 2, "seconds");
    case 'L':
        return read_number(reader, FIELD_MILLISECOND, 3, 3, "three digits of milliseconds");
    case 'z':
        return read_offset(reader);
    case 's':
        return read_epoch_seconds(reader);
    case 'F':
        return read_pattern(reader, cursor_over("%Y-%m-%d"));
    case 'T':
        return read_pattern(reader, cursor_over("%H:%M:%S"));
    default:
        assert(letter == '%');
        return cursor_take(&reader->text, '%') || expect(reader, "a percent sign");
    }
}

/* Takes a run of spaces, and says whether there was one. */
static bool take_spaces(Cursor *cursor)
{
    const char *start = cursor->at;
    while (!cursor_done(cursor) && *cursor->at == ' ')
        cursor->at++;
    return cursor->at > start;
}

static bool read_pattern(Reader *reader, Cursor pattern)
{
    bool matched = true;
    while (matched && !cursor_done(&pattern)) {
        if (take_spaces(&pattern))
            matched = take_spaces(&reader->text) || expect(reader, "a space");
        else if (cursor_take(&pattern, '%'))
            matched = read_directive(reader, *pattern.at++);
        else
            matched = cursor_take(&reader->text, *pattern.at++) ||
                      expect(reader, "the pattern's next character");
    }
    return matched;
}

/* Brings %I and %p to bear on the hour. */
static bool combine_hours(Reader *reader)
{
    const int64_t *fields = reader->fields;
    bool afternoon = fields[FIELD_HALF] == 2;
    if (reader->given[FIELD_HOUR_OF_12]) {
        int64_t hour = fields[FIELD_HOUR_OF_12];
        return hour >= 1 && hour <= 12 ? give(reader, FIELD_HOUR, hour % 12 + (afternoon ? 12 : 0))
                                       : refuse(reader, "with %I, hours go from 1 to 12");
    }
    return !reader->given[FIELD_HALF] || afternoon == (fields[FIELD_HOUR] >= 12) ||
           refuse(reader, "its AM or PM does not fit the hour of 24; the hour of 12 is %I");
}

/* A weekday says nothing without a whole date. */
static bool check_weekday(Reader *reader, Date date)
{
    const bool *given = reader->given;
    return !(given[FIELD_WEEKDAY] && given[FIELD_YEAR] && given[FIELD_MONTH] && given[FIELD_DAY]) ||
           reader->fields[FIELD_WEEKDAY] == weekday_of(day_number_of(date)) ||
           refuse(reader, "that date falls on another day of the week");
}

static bool combine(Reader *reader)
{
    const int64_t *fields = reader->fields;
    TimeText *reading = reader->reading;
    if (reader->given[FIELD_EPOCH_SECONDS]) {
        reading->local = fields[FIELD_EPOCH_SECONDS] * SECOND + fields[FIELD_MILLISECOND];
        reading->has_offset = true;
        return true;
    }
    if (!combine_hours(reader))
        return false;
    reading->has_offset = reader->given[FIELD_OFFSET];
    reading->offset = (int32_t)fields[FIELD_OFFSET];
    Civil civil = {
        .date = {(int)fields[FIELD_YEAR], (int)fields[FIELD_MONTH], (int)fields[FIELD_DAY]},
        .hour = (int)fields[FIELD_HOUR],
        .minute = (int)fields[FIELD_MINUTE],
        .second = (int)fields[FIELD_SECOND],
        .millisecond = (int)fields[FIELD_MILLISECOND],
    };
    return reading_set(reading, &civil) && check_weekday(reader, civil.date);
}

bool time_pattern_read(Cursor pattern, const char *text, size_t length, TimeText *reading)
{
    *reading = (TimeText){0};
    Reader reader = {.text = {text, text + length},
                     .reading = reading,
                     .fields = {[FIELD_YEAR] = 1970, [FIELD_MONTH] = 1, [FIELD_DAY] = 1}};
    return read_pattern(&reader, pattern) &&
           (cursor_done(&reader.text) || expect(&reader, "the end")) && combine(&reader);
}
