/* Parses TZif files and their POSIX TZ rules, and finds the period in force at an instant. */
#include "ops/time/tzif.h"

#include "ops/time/cursor.h"

#include <errno.h>
#include <stdlib.h>

/* ---- POSIX TZ rules -------------------------------------------------------------------------- */

enum {
    HOUR_SECONDS = 60 * 60,
    DAY_SECONDS = 24 * HOUR_SECONDS,
    MOST_HOURS = 7 * 24 - 1,  /* RFC 8536, section 3.3.1 */
    FIRST_OF_MARCH = 31 + 29, /* as a Jn date */
};

/* Sets a period's abbreviation, which must be short, and only letters, digits and signs. */
static bool period_name(TzPeriod *period, const char *text, size_t length)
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

/* Reads an abbreviation: letters, or anything between angle brackets. */
static bool read_name(TimeCursor *cursor, TzPeriod *period)
{
    bool bracketed = cursor_take(cursor, '<');
    const char *start = cursor->at;
    while (!cursor_done(cursor) && (bracketed ? *cursor->at != '>' : is_letter(*cursor->at)))
        cursor->at++;
    return cursor->at > start && period_name(period, start, (size_t)(cursor->at - start)) &&
           (!bracketed || cursor_take(cursor, '>'));
}

static bool read_within(TimeCursor *cursor, int low, int high, int *number)
{
    return cursor_number(cursor, 1, 3, number) && *number >= low && *number <= high;
}

/* Reads [+-]h[:m[:s]] as seconds. */
static bool read_duration(TimeCursor *cursor, int32_t *duration)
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
static bool read_offset(TimeCursor *cursor, TzPeriod *period)
{
    int32_t west;
    if (!read_duration(cursor, &west))
        return false;
    period->offset = -west;
    return west >= -MOST_OFFSET && west <= MOST_OFFSET;
}

static bool read_day(TimeCursor *cursor, TzChange *change)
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

static bool read_change(TimeCursor *cursor, TzChange *change)
{
    change->seconds = 2 * HOUR_SECONDS;
    return cursor_take(cursor, ',') && read_day(cursor, change) &&
           (!cursor_take(cursor, '/') || read_duration(cursor, &change->seconds));
}

bool tz_rule_read(const char *text, size_t length, TzRule *rule)
{
    TimeCursor cursor = {text, text + length};
    *rule = (TzRule){0};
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

static int64_t day_of_change(const TzChange *change, int year)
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

static int64_t instant_of_change(const TzChange *change, int year, const TzPeriod *before)
{
    return day_of_change(change, year) * DAY_SECONDS + change->seconds - before->offset;
}

/* The period that a rule gives for a Unix time, in seconds. */
static const TzPeriod *tz_rule_period(const TzRule *rule, int64_t seconds)
{
    if (!rule->changes)
        return &rule->standard;
    /* Find the latest change so far. A year's changes can fall up to eight days before it. */
    for (int year = date_of(floor_divide(seconds, DAY_SECONDS) + 8).year;; year--) {
        int64_t start = instant_of_change(&rule->start, year, &rule->standard);
        int64_t end = instant_of_change(&rule->end, year, &rule->daylight);
        if (start <= seconds && (end > seconds || end < start))
            return &rule->daylight;
        if (end <= seconds)
            return &rule->standard;
    }
}

/* ---- TZif files ------------------------------------------------------------------------------ */

/*
 * A file is a header and a block of data with 32-bit times. From version 2, another header and
 * block follow with 64-bit times, and then a footer with the rule for all later years.
 */

/* Sizes and offsets in bytes, from section 3 of RFC 8536. */
enum {
    VERSION_AT = 4,
    COUNTS_AT = 20,
    HEADER_SIZE = 44,
    TYPE_SIZE = 6, /* an offset of four bytes, a flag for daylight time, and where its name is */
    TYPE_NAME_AT = 5,
};

/* The header's counts, in order. */
enum {
    UT_FLAGS,
    STANDARD_FLAGS,
    LEAP_SECONDS,
    TRANSITIONS,
    TYPES,
    NAME_BYTES,
    COUNT_COUNT
};

struct Tzif {
    bool has_rule;
    TzRule rule; /* in force from the last transition */
    size_t count;
    const TzPeriod *periods; /* the first is in force before any transition */
    const uint8_t *starts;   /* the period that each transition starts */
    int64_t transitions[];
};

/* Where the parts of one block of data are. */
typedef struct {
    bool last; /* the file is of version 1, so nothing follows */
    size_t time_size;
    size_t counts[COUNT_COUNT];
    const char *times, *starts, *types, *names;
} TzifBlock;

/* A big-endian number in two's complement. */
static int64_t load_signed(const char *bytes, size_t size)
{
    int64_t number = (uint8_t)bytes[0] - (bytes[0] & 0x80) * 2;
    for (size_t i = 1; i < size; i++)
        number = number * 256 + (uint8_t)bytes[i];
    return number;
}

/* Steps past an array, if the file is long enough to hold it. */
static bool take_array(TimeCursor *file, size_t count, size_t size, const char **array)
{
    if (count > cursor_left(file) / size)
        return false;
    *array = file->at;
    file->at += count * size;
    return true;
}

static bool take_block(TimeCursor *file, size_t time_size, TzifBlock *block)
{
    const char *header;
    if (!take_array(file, 1, HEADER_SIZE, &header) || memcmp(header, "TZif", VERSION_AT) != 0)
        return false;
    *block = (TzifBlock){.last = header[VERSION_AT] == 0, .time_size = time_size};
    size_t *counts = block->counts;
    for (size_t i = 0; i < COUNT_COUNT; i++)
        counts[i] = (uint32_t)load_signed(header + COUNTS_AT + 4 * i, 4);
    const char *unused;
    return counts[LEAP_SECONDS] == 0 &&
           take_array(file, counts[TRANSITIONS], time_size, &block->times) &&
           take_array(file, counts[TRANSITIONS], 1, &block->starts) &&
           take_array(file, counts[TYPES], TYPE_SIZE, &block->types) &&
           take_array(file, counts[NAME_BYTES], 1, &block->names) &&
           take_array(file, counts[STANDARD_FLAGS], 1, &unused) &&
           take_array(file, counts[UT_FLAGS], 1, &unused);
}

static bool read_periods(const TzifBlock *block, TzPeriod *periods)
{
    for (size_t i = 0; i < block->counts[TYPES]; i++) {
        const char *type = block->types + i * TYPE_SIZE;
        int64_t offset = load_signed(type, 4);
        size_t name_at = (uint8_t)type[TYPE_NAME_AT];
        if (offset < -MOST_OFFSET || offset > MOST_OFFSET || name_at >= block->counts[NAME_BYTES])
            return false;
        periods[i].offset = (int32_t)offset;
        const char *name = block->names + name_at;
        const char *end = memchr(name, '\0', block->counts[NAME_BYTES] - name_at);
        if (!end || !period_name(&periods[i], name, (size_t)(end - name)))
            return false;
    }
    return block->counts[TYPES] > 0;
}

static bool read_transitions(const TzifBlock *block, int64_t *transitions, uint8_t *starts)
{
    for (size_t i = 0; i < block->counts[TRANSITIONS]; i++) {
        transitions[i] = load_signed(block->times + i * block->time_size, block->time_size);
        starts[i] = (uint8_t)block->starts[i];
        if (starts[i] >= block->counts[TYPES] || (i > 0 && transitions[i] <= transitions[i - 1]))
            return false;
    }
    return true;
}

/* The footer is between two line feeds, and may be empty. */
static bool read_footer(TimeCursor *file, Tzif *tzif)
{
    const char *end = cursor_take(file, '\n') ? memchr(file->at, '\n', cursor_left(file)) : NULL;
    if (!end)
        return false;
    tzif->has_rule = end > file->at;
    return !tzif->has_rule || tz_rule_read(file->at, (size_t)(end - file->at), &tzif->rule);
}

static Tzif *refuse(int reason)
{
    errno = reason;
    return NULL;
}

Tzif *tzif_read(const char *bytes, size_t length)
{
    TimeCursor file = {bytes, bytes + length};
    TzifBlock block;
    if (!take_block(&file, 4, &block) || (!block.last && !take_block(&file, 8, &block)))
        return refuse(EINVAL);
    size_t count = block.counts[TRANSITIONS];
    Tzif *tzif = malloc(sizeof *tzif + count * (sizeof(int64_t) + 1) +
                        block.counts[TYPES] * sizeof(TzPeriod));
    if (!tzif)
        return refuse(ENOMEM);
    TzPeriod *periods = (void *)(tzif->transitions + count);
    uint8_t *starts = (void *)(periods + block.counts[TYPES]);
    *tzif = (Tzif){.count = count, .periods = periods, .starts = starts};
    if (read_periods(&block, periods) && read_transitions(&block, tzif->transitions, starts) &&
        (block.time_size == 4 || read_footer(&file, tzif)))
        return tzif;
    free(tzif);
    return refuse(EINVAL);
}

const TzPeriod *tzif_period(const Tzif *tzif, int64_t seconds)
{
    size_t passed = 0;
    for (size_t end = tzif->count; passed < end;) {
        size_t middle = passed + (end - passed) / 2;
        if (tzif->transitions[middle] <= seconds)
            passed = middle + 1;
        else
            end = middle;
    }
    if (passed == tzif->count && tzif->has_rule)
        return tz_rule_period(&tzif->rule, seconds);
    return &tzif->periods[passed ? tzif->starts[passed - 1] : 0];
}
