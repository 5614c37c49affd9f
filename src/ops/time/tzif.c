/*
 * A file is a header and a block of data with 32-bit times. From version 2, another header and
 * block follow with 64-bit times, and then a footer with the rule for all later years.
 */
#include "ops/time/tzif.h"

#include "ops/time/cursor.h"

#include <errno.h>
#include <stdlib.h>

/* Sizes and places in bytes, from section 3 of the RFC. */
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

struct History {
    bool has_rule;
    Rule rule; /* in force from the last transition */
    size_t count;
    const Period *periods; /* the first is in force before any transition */
    const uint8_t *starts; /* the period that each transition starts */
    int64_t transitions[];
};

/* Where the parts of one block of data are. */
typedef struct {
    bool last; /* the file is of version 1, so nothing follows */
    size_t time_size;
    size_t counts[COUNT_COUNT];
    const char *times, *starts, *types, *names;
} Block;

/* A big-endian number in two's complement. */
static int64_t load_signed(const char *bytes, size_t size)
{
    int64_t number = (uint8_t)bytes[0] - (bytes[0] & 0x80) * 2;
    for (size_t i = 1; i < size; i++)
        number = number * 256 + (uint8_t)bytes[i];
    return number;
}

/* Steps past an array, if the file is long enough to hold it. */
static bool take_array(Cursor *file, size_t count, size_t size, const char **array)
{
    if (count > cursor_left(file) / size)
        return false;
    *array = file->at;
    file->at += count * size;
    return true;
}

static bool take_block(Cursor *file, size_t time_size, Block *block)
{
    const char *header;
    if (!take_array(file, 1, HEADER_SIZE, &header) || memcmp(header, "TZif", VERSION_AT) != 0)
        return false;
    *block = (Block){.last = header[VERSION_AT] == 0, .time_size = time_size};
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

static bool read_periods(const Block *block, Period *periods)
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

static bool read_transitions(const Block *block, int64_t *transitions, uint8_t *starts)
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
static bool read_footer(Cursor *file, History *history)
{
    const char *end = cursor_take(file, '\n') ? memchr(file->at, '\n', cursor_left(file)) : NULL;
    if (!end)
        return false;
    history->has_rule = end > file->at;
    return !history->has_rule || rule_read(file->at, (size_t)(end - file->at), &history->rule);
}

static History *refuse(int reason)
{
    errno = reason;
    return NULL;
}

History *tzif_read(const char *bytes, size_t length)
{
    Cursor file = {bytes, bytes + length};
    Block block;
    if (!take_block(&file, 4, &block) || (!block.last && !take_block(&file, 8, &block)))
        return refuse(EINVAL);
    size_t count = block.counts[TRANSITIONS];
    History *history = malloc(sizeof *history + count * (sizeof(int64_t) + 1) +
                              block.counts[TYPES] * sizeof(Period));
    if (!history)
        return refuse(ENOMEM);
    Period *periods = (void *)(history->transitions + count);
    uint8_t *starts = (void *)(periods + block.counts[TYPES]);
    *history = (History){.count = count, .periods = periods, .starts = starts};
    if (read_periods(&block, periods) && read_transitions(&block, history->transitions, starts) &&
        (block.time_size == 4 || read_footer(&file, history)))
        return history;
    free(history);
    return refuse(EINVAL);
}

const Period *history_period(const History *history, int64_t seconds)
{
    size_t passed = 0;
    for (size_t end = history->count; passed < end;) {
        size_t middle = passed + (end - passed) / 2;
        if (history->transitions[middle] <= seconds)
            passed = middle + 1;
        else
            end = middle;
    }
    if (passed == history->count && history->has_rule)
        return rule_period(&history->rule, seconds);
    return &history->periods[passed ? history->starts[passed - 1] : 0];
}
