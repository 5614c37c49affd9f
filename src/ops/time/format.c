/* Checks time formats, and parses and writes times by them or as ISO 8601. */
#include "ops/time/format.h"

#include "base/utf8.h"
#include "number/number.h"

enum {
    SHORT_NAME = 3,          /* letters in %a and %b */
    FIRST_SHORT_YEAR = 1969, /* POSIX reads %y as 1969 to 2068 */
    MOST_EPOCH_DIGITS = 15,  /* well past the year 9999, and well short of overflow */
    LONGEST_DIRECTIVE = sizeof "-62135596800" - 1, /* %s in the year 1 */
};

/* ---- Checking a format ----------------------------------------------------------------------- */

#define CIVIL_DIRECTIVES "YymdeHIpMSaAbBFT"
#define READ_DIRECTIVES CIVIL_DIRECTIVES "zsL%"
#define WRITE_ONLY_DIRECTIVES "juVGZ"

static bool is_among(char letter, const char *letters)
{
    return letter != '\0' && strchr(letters, letter);
}

static const char *fault_of_directive(char letter, FormatUse use)
{
    if (is_among(letter, READ_DIRECTIVES))
        return NULL;
    if (is_among(letter, WRITE_ONLY_DIRECTIVES))
        return use == FOR_READING ? "is for format-time only" : NULL;
    if (is_among(letter, "fN"))
        return "is not a directive; milliseconds are %L, and finer ISO 8601 text needs no pattern";
    return "is not a directive; the directives are %Y %y %m %d %e %H %I %p %M %S %L %a %A %b %B %z "
           "%s %F %T %%, and for formatting %j %u %V %G %Z";
}

const char *time_format_check(TimeCursor format, FormatUse use, TimeCursor *culprit)
{
    bool seen[128] = {0};
    bool civil = false;
    for (const char *at = format.at; at < format.end; at++) {
        if (*at != '%')
            continue;
        const char *start = at++;
        const char *fault = at == format.end ? "ends it; a percent sign is written %%"
                                             : fault_of_directive(*at, use);
        if (fault) {
            at += at < format.end;
            while (at < format.end && utf8_continues(*at))
                at++;
            *culprit = (TimeCursor){start, at};
            return fault;
        }
        seen[(unsigned char)*at] = true;
        civil = civil || is_among(*at, CIVIL_DIRECTIVES);
    }
    if (use == FOR_READING && seen['I'] && !seen['p'])
        return "%I needs %p to tell morning from afternoon; the hour of 24 is %H";
    if (use == FOR_READING && seen['s'] && civil)
        return "%s gives the whole time, so only %L and %z can be read with it";
    return NULL;
}

FormatGaps time_format_gaps(TimeCursor format)
{
    bool seen[128] = {0};
    bool z = false;
    for (const char *at = format.at; at < format.end; at++) {
        if (*at == '%')
            seen[(unsigned char)*++at] = true;
        else if (*at == 'Z' && (at + 1 == format.end || !is_letter(at[1])))
            z = z || seen['H'] || seen['I'] || seen['T'];
    }
    return (FormatGaps){.no_year =
                            (seen['d'] || seen['e']) && !seen['Y'] && !seen['y'] && !seen['F'],
                        .literal_z = z && !seen['z']};
}

/* ---- Parsing ISO 8601 ------------------------------------------------------------------------ */

INLINE bool take_pair(TimeCursor *cursor, int *number)
{
    return cursor_number(cursor, 2, 2, number);
}

/* Reads the minutes or seconds of an offset, if they are there. */
static bool take_sixtieths(TimeCursor *cursor, bool colons, int *number)
{
    TimeCursor ahead = *cursor;
    if ((colons && !cursor_take(&ahead, ':')) || !take_pair(&ahead, number))
        return false;
    *cursor = ahead;
    return true;
}

bool take_offset(TimeCursor *cursor, int32_t *offset)
{
    TimeCursor ahead = *cursor;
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

/* Sets the local time, or else the fault if there is no such date or time of day. */
static bool set_local_time(ParsedTime *parsed, const Civil *civil)
{
    parsed->fault = fault_of(civil);
    if (parsed->fault)
        return false;
    parsed->local = day_number_of(civil->date) * DAY + civil->hour * HOUR + civil->minute * MINUTE +
                    civil->second * SECOND + civil->millisecond;
    return true;
}

INLINE bool take_date(TimeCursor *cursor, Date *date)
{
    return cursor_number(cursor, 4, 4, &date->year) && cursor_take(cursor, '-') &&
           take_pair(cursor, &date->month) && cursor_take(cursor, '-') &&
           take_pair(cursor, &date->day);
}

/* Reads a fraction of a second. Digits past the third are dropped. */
INLINE bool take_fraction(TimeCursor *cursor, int *millisecond)
{
    const char *start = cursor->at;
    for (int weight = 100; !cursor_done(cursor) && is_digit(*cursor->at); weight /= 10)
        *millisecond += (*cursor->at++ - '0') * weight;
    return cursor->at > start;
}

INLINE bool take_time_of_day(TimeCursor *cursor, Civil *civil)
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

bool read_iso(const char *text, size_t length, ParsedTime *parsed)
{
    TimeCursor cursor = {text, text + length};
    Civil civil = {0};
    *parsed = (ParsedTime){0};
    if (!take_date(&cursor, &civil.date))
        return false;
    if (cursor_take(&cursor, 'T') || cursor_take(&cursor, ' ')) {
        if (!take_time_of_day(&cursor, &civil))
            return false;
        parsed->has_offset = cursor_take(&cursor, 'Z') || take_offset(&cursor, &parsed->offset);
    }
    return cursor_done(&cursor) && set_local_time(parsed, &civil);
}

/* ---- Parsing by a format --------------------------------------------------------------------- */

/* Each directive fills in a field, and the fields are combined at the end. */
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

typedef struct {
    TimeCursor text;
    ParsedTime *parsed;
    bool given[FIELD_COUNT];
    int64_t fields[FIELD_COUNT];
} FormatReader;

static bool expect(FormatReader *reader, const char *expected)
{
    reader->parsed->expected = expected;
    reader->parsed->at = reader->text.at;
    return false;
}

static bool refuse(FormatReader *reader, const char *fault)
{
    reader->parsed->fault = fault;
    return false;
}

static bool give(FormatReader *reader, TimeField field, int64_t value)
{
    if (reader->given[field] && reader->fields[field] != value)
        return refuse(reader, "it gives one part twice, with different values");
    reader->given[field] = true;
    reader->fields[field] = value;
    return true;
}

static bool read_number(FormatReader *reader, TimeField field, size_t least, size_t most,
                        const char *expected)
{
    int number;
    return cursor_number(&reader->text, least, most, &number) ? give(reader, field, number)
                                                              : expect(reader, expected);
}

static bool read_short_year(FormatReader *reader)
{
    int year;
    if (!cursor_number(&reader->text, 2, 2, &year))
        return expect(reader, "a year of two digits");
    return give(reader, FIELD_YEAR, FIRST_SHORT_YEAR + floor_modulo(year - FIRST_SHORT_YEAR, 100));
}

/* Reads a name in any case, in full or as three letters. The field gets its index, from 1. */
static bool read_name(FormatReader *reader, TimeField field, const char *const *names, int count,
                      const char *expected)
{
    TimeCursor *text = &reader->text;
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

static bool read_offset(FormatReader *reader)
{
    int32_t offset = 0;
    if (!cursor_take(&reader->text, 'Z') && !take_offset(&reader->text, &offset))
        return expect(reader, "an offset such as +0530");
    return give(reader, FIELD_OFFSET, offset);
}

static bool read_epoch_seconds(FormatReader *reader)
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

static bool read_format(FormatReader *reader, TimeCursor format);

static bool read_directive(FormatReader *reader, char letter)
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
        return read_format(reader, cursor_over("%Y-%m-%d"));
    case 'T':
        return read_format(reader, cursor_over("%H:%M:%S"));
    default:
        assert(letter == '%');
        return cursor_take(&reader->text, '%') || expect(reader, "a percent sign");
    }
}

/* Takes a run of spaces, and says whether there was one. */
static bool take_spaces(TimeCursor *cursor)
{
    const char *start = cursor->at;
    while (!cursor_done(cursor) && *cursor->at == ' ')
        cursor->at++;
    return cursor->at > start;
}

static bool read_format(FormatReader *reader, TimeCursor format)
{
    bool matched = true;
    while (matched && !cursor_done(&format)) {
        if (take_spaces(&format))
            matched = take_spaces(&reader->text) || expect(reader, "a space");
        else if (cursor_take(&format, '%'))
            matched = read_directive(reader, *format.at++);
        else
            matched = cursor_take(&reader->text, *format.at++) ||
                      expect(reader, "the pattern's next character");
    }
    return matched;
}

/* Works out the 24-hour time from %I and %p, or checks %p against %H. */
static bool combine_hours(FormatReader *reader)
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

/* A weekday can be checked only against a complete date. */
static bool check_weekday(FormatReader *reader, Date date)
{
    const bool *given = reader->given;
    return !(given[FIELD_WEEKDAY] && given[FIELD_YEAR] && given[FIELD_MONTH] && given[FIELD_DAY]) ||
           reader->fields[FIELD_WEEKDAY] == weekday_of(day_number_of(date)) ||
           refuse(reader, "that date falls on another day of the week");
}

static bool combine(FormatReader *reader)
{
    const int64_t *fields = reader->fields;
    ParsedTime *parsed = reader->parsed;
    if (reader->given[FIELD_EPOCH_SECONDS]) {
        parsed->local = fields[FIELD_EPOCH_SECONDS] * SECOND + fields[FIELD_MILLISECOND];
        parsed->has_offset = true;
        return true;
    }
    if (!combine_hours(reader))
        return false;
    parsed->has_offset = reader->given[FIELD_OFFSET];
    parsed->offset = (int32_t)fields[FIELD_OFFSET];
    Civil civil = {
        .date = {(int)fields[FIELD_YEAR], (int)fields[FIELD_MONTH], (int)fields[FIELD_DAY]},
        .hour = (int)fields[FIELD_HOUR],
        .minute = (int)fields[FIELD_MINUTE],
        .second = (int)fields[FIELD_SECOND],
        .millisecond = (int)fields[FIELD_MILLISECOND],
    };
    if (!reader->given[FIELD_YEAR] && civil.date.month == 2 && civil.date.day == 29)
        return refuse(reader, "with no year, 1970 was assumed, and its February has no such day; "
                              "add the year to the text, and %Y to the format");
    return set_local_time(parsed, &civil) && check_weekday(reader, civil.date);
}

bool time_format_read(TimeCursor format, const char *text, size_t length, ParsedTime *parsed)
{
    *parsed = (ParsedTime){0};
    FormatReader reader = {.text = {text, text + length},
                           .parsed = parsed,
                           .fields = {[FIELD_YEAR] = 1970, [FIELD_MONTH] = 1, [FIELD_DAY] = 1}};
    return read_format(&reader, format) &&
           (cursor_done(&reader.text) || expect(&reader, "the end")) && combine(&reader);
}

/* ---- Writing --------------------------------------------------------------------------------- */

_Static_assert(ABBREVIATION_SIZE - 1 <= LONGEST_DIRECTIVE, "%Z must fit");

/* Writes exactly `width` digits, with leading zeros. */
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

/* Seconds are written only if there are any, as in the local mean times of the 19th century. */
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

static char *write_timezone(char *out, const Moment *moment)
{
    const char *abbreviation = timezone_abbreviation(moment->tz, moment->time);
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
        return write_timezone(out, moment);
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

uint64_t time_format_size(TimeCursor format)
{
    uint64_t size = 0;
    for (; !cursor_done(&format); format.at++)
        size += cursor_take(&format, '%') ? LONGEST_DIRECTIVE : 1;
    return size;
}

char *time_format_write(char *out, TimeCursor format, Moment moment)
{
    Civil civil = civil_of(moment.time + moment.offset * SECOND);
    for (; !cursor_done(&format); format.at++) {
        if (cursor_take(&format, '%'))
            out = write_directive(out, *format.at, &moment, &civil);
        else
            *out++ = *format.at;
    }
    return out;
}

char *write_iso(char *out, Moment moment)
{
    Civil civil = civil_of(moment.time + moment.offset * SECOND);
    out = write_time_of_day(write_word(write_date(out, civil.date), "T"), &civil);
    out = write_after(out, '.', civil.millisecond, 3);
    return moment.tz->kind == TIMEZONE_UTC ? write_word(out, "Z")
                                           : write_offset(out, moment.offset, ":");
}
