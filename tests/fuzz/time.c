/*
 * An input is a text, then perhaps '|' and a format, then perhaps '|' and a timezone. The text is
 * read both as ISO 8601 and by the format, and what is written must read back.
 */
#include "fuzz/target.h"
#include "ops/time/format.h"
#include "support/text.h"

#include <stdlib.h>
#include <time.h>

enum {
    PIECES = 3,
    FEW_STEPS = 16000, /* too few to search for the timezone that was meant, which is slow */
    SEARCH_EVERY = 32,
};

/* Checks the calendar's arithmetic against the C library's. */
static void check_calendar(Time local)
{
    time_t seconds = (time_t)floor_divide(local, SECOND);
    struct tm theirs;
    Civil ours = civil_of(local);
    if (!gmtime_r(&seconds, &theirs) || theirs.tm_year + 1900 != ours.date.year ||
        theirs.tm_mon + 1 != ours.date.month || theirs.tm_mday != ours.date.day ||
        theirs.tm_hour != ours.hour || theirs.tm_wday != weekday_of(ours.day_number) % 7 ||
        theirs.tm_yday + 1 != day_of_year(ours.day_number))
        die("the calendars differ at %lld", (long long)local);
}

static void check_writing(const ParsedTime *read, TimeCursor format)
{
    if (!time_in_range(read->local))
        return;
    check_calendar(read->local);
    Timezone tz = {.kind = TIMEZONE_FIXED, .offset = read->offset};
    Moment moment = {read->local - read->offset * SECOND, read->offset, &tz};
    char iso[ISO_SIZE];
    ParsedTime again;
    size_t length = (size_t)(write_iso(iso, moment) - iso);
    if (!read_iso(iso, length, &again) || again.local != read->local ||
        again.offset != read->offset)
        die("%.*s does not read back", (int)length, iso);
    TimeCursor culprit;
    if (time_format_check(format, FOR_WRITING, &culprit))
        return;
    size_t size = (size_t)time_format_size(format);
    char *room = allocate(size, 1);
    if ((size_t)(time_format_write(room, format, moment) - room) > size)
        die("the pattern wrote more than its size");
    free(room);
}

static void check_readers(TimeCursor text, TimeCursor format)
{
    ParsedTime read;
    TimeCursor culprit;
    if (read_iso(text.at, cursor_left(&text), &read))
        check_writing(&read, format);
    if (time_format_check(format, FOR_READING, &culprit))
        return;
    if (time_format_read(format, text.at, cursor_left(&text), &read))
        check_writing(&read, format);
    else if (!read.fault && (!read.expected || read.at < text.at || read.at > text.end))
        die("a failure has no explanation");
}

/* Runs the same input through the operators, to cover their messages and the names of timezones. */
static void check_operators(const arrexp_value slots[PIECES], bool searching)
{
    static const char *const expressions[] = {
        "[\"let\", \"t\", \"$text\", \"p\", \"$pattern\", [\"parse-time\", \"$t\", \"$z\", "
        "\"$p\"]]",
        "[\"let\", \"t\", \"$text\", \"p\", \"$pattern\", [\"format-time\", \"$t\", \"$z\", "
        "\"$p\"]]",
        "[\"time-between\", [\"start-of\", \"$text\", \"$unit\", \"$z\"], 0, \"$unit\", \"$z\"]",
    };
    static arrexp_program *compiled[2][LENGTH_OF(expressions)];
    static arrexp_context *context;
    context = context ? context : arrexp_context_new();
    arrexp_program **programs = compiled[searching];
    arrexp_options options = {.size = sizeof options,
                              .flags = ARREXP_WIDE_INTEGERS,
                              .max_steps = searching ? 0 : FEW_STEPS};
    for (size_t i = 0; i < LENGTH_OF(expressions); i++) {
        if (!programs[i])
            programs[i] = arrexp_compile(expressions[i], strlen(expressions[i]), &options);
        arrexp_value result = arrexp_eval_slots(context, programs[i], slots, PIECES);
        const arrexp_error *error = arrexp_last_error();
        bool expected = error->kind == ARREXP_ERROR_RUNTIME ||
                        (!searching && error->kind == ARREXP_ERROR_LIMIT);
        if (result.type == ARREXP_ERROR && (!expected || !*error->message))
            die("%s: %s", expressions[i], error->message);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    TimeCursor input = {(const char *)bytes, (const char *)bytes + size};
    char *copies[PIECES];
    TimeCursor pieces[PIECES];
    arrexp_value slots[PIECES];
    for (size_t i = 0; i < PIECES; i++) {
        const char *bar = memchr(input.at, '|', cursor_left(&input));
        size_t length = bar ? (size_t)(bar - input.at) : cursor_left(&input);
        copies[i] = exact_copy(input.at, length);
        pieces[i] = (TimeCursor){copies[i], copies[i] + length};
        slots[i] = arrexp_string(copies[i], (uint32_t)length);
        input.at += length + (bar != NULL);
    }
    if (slots[2].length == 0)
        slots[2] = arrexp_string("UTC", 3);
    check_readers(pieces[0], pieces[1]);
    check_operators(slots, size % SEARCH_EVERY == 0);
    for (size_t i = 0; i < PIECES; i++)
        free(copies[i]);
    return 0;
}
