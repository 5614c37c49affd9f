/*
 * An input is tried as a TZif file, as the footer of a small valid one, and as damage to that one.
 * Whatever is accepted must give sane offsets, and arithmetic in that timezone must end.
 */
#include "ops/time/tzif.h"
#include "fuzz/target.h"
#include "ops/time/timezone.h"
#include "support/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Two headers with two transitions, two types and their names, and the line feed of a footer. */
#define HEADER "TZif2\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
static const char start[] = HEADER "\0\0\0\0\0\0\0\0\0\0\0\0" HEADER "\0\0\0\2\0\0\0\2\0\0\0\10"
                                   "\0\0\0\0\0\0\0\0\0\0\0\0\1\0\0\0\1\0"
                                   "\0\0\x0e\x10\0\0\0\0\x1c\x20\1\4ONE\0TWO\0\n";

static void check_zone(const Tzif *tzif, Time time)
{
    Timezone tz = {.kind = TIMEZONE_SYSTEM, .tzif = tzif};
    if (abs(timezone_offset(&tz, time)) > MOST_OFFSET ||
        strlen(timezone_abbreviation(&tz, time)) >= ABBREVIATION_SIZE)
        die("a period is out of bounds");
    if (llabs(timezone_resolve(&tz, time) - time) >= DAY)
        die("a local time is a day from its time");
    for (TimeUnit unit = PART_YEAR; unit <= PART_HOUR; unit++) {
        if (llabs(time_start_of(&tz, time, unit) - time) > 370 * DAY)
            die("a unit starts too far away");
        Time reached = time_add(&tz, 0, time_between(&tz, 0, time, unit), unit);
        if (time < 0 ? reached < time : reached > time)
            die("time_between() passes its end");
    }
}

static bool check_file(const char *bytes, size_t length)
{
    static const Time times[] = {FIRST_TIME, -HOUR, 20 * DAY, 20540 * DAY, LAST_TIME};
    char *copy = exact_copy(bytes, length);
    Tzif *tzif = tzif_read(copy, length);
    if (!tzif && errno != EINVAL)
        die("a file is refused for no reason");
    free(copy);
    for (size_t i = 0; tzif && i < LENGTH_OF(times); i++)
        check_zone(tzif, times[i]);
    bool read = tzif != NULL;
    free(tzif);
    return read;
}

static void check_as_footer(const char *bytes, size_t length)
{
    TzRule rule;
    bool read = tz_rule_read(bytes, length, &rule);
    Text file = text_of(start, sizeof start - 1);
    text_append(&file, bytes, length);
    text_add(&file, "\n");
    if (check_file(file.bytes, file.length) != (read || length == 0) &&
        !memchr(bytes, '\n', length))
        die("a rule is read differently in a file");
    text_free(&file);
}

/* Each pair of bytes is a place in the valid file, and the bits to flip there. */
static void check_as_damage(const uint8_t *bytes, size_t length)
{
    Text file = text_of(start, sizeof start - 1);
    text_add(&file, "ONE-1TWO,M3.5.0,M10.5.0/3\n");
    for (size_t i = 0; i + 1 < length; i += 2) {
        char *byte = &file.bytes[bytes[i] % file.length];
        *byte = (char)(*byte ^ bytes[i + 1]);
    }
    check_file(file.bytes, file.length);
    text_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    check_file((const char *)bytes, size);
    check_as_footer((const char *)bytes, size);
    check_as_damage(bytes, size);
    return 0;
}
