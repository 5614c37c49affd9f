#include "program/constants.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "value/container.h"
#include "json/read.h"
#include "json/scan.h"

#include <stdlib.h>

/* Indexes every array in a value, and notes whether the value holds a 64-bit integer. */
static bool prepare(Constants *constants, Value value)
{
    constants->has_int64 |= is_int64(value);
    if (value.type == ARREXP_ARRAY && !array_index(&constants->heap, value))
        return false;
    for (uint32_t i = 0; is_container(value) && i < value.length; i++) {
        Value part = value.type == ARREXP_ARRAY ? value.as.items[i] : value.as.members[i].value;
        if (!prepare(constants, part))
            return false;
    }
    return true;
}

static COLD bool refuse(const char *text, const char *at)
{
    error_set_position(position_advance(TEXT_START, text, (size_t)(at - text)), true);
    return false;
}

static COLD bool refuse_flaw(const char *text, Value flaw)
{
    error_set(ARREXP_ERROR_DATA,
              *flaw.as.string == '"' ? "the string %s has half of a surrogate pair"
                                     : "a double cannot hold %s faithfully; write it as a string",
              excerpt(flaw.as.string, flaw.length).text);
    return refuse(text, flaw.as.string);
}

static bool read_object(Constants *constants, const char *given, size_t length)
{
    static const Wanted nothing;
    if (length > MAX_RECORD_SIZE) {
        error_set(ARREXP_ERROR_LIMIT, "the constants pass the size limit of 1 GiB");
        return false;
    }
    /* Strings point into this copy. */
    const char *text = arena_copy(&constants->heap.arena, given, length);
    const char *end = text ? text + length : NULL;
    if (!text || !scan_record(scan_path(0)->scan, text, end, &(Search){.wanted = &nothing}))
        return false;
    const char *start = skip_space(text, end);
    if (*start != '{') {
        error_set(ARREXP_ERROR_DATA, "constants must be the members of an object");
        return refuse(text, start);
    }
    constants->object = json_read(&constants->heap, start, end, NUMBERS_INT64);
    buffer_free(&constants->heap.scratch);
    if (failed(constants->object))
        return false;
    Value flaw = value_flaw(constants->object);
    return flaw.type == VALUE_FLAWED ? refuse_flaw(text, flaw)
                                     : prepare(constants, constants->object);
}

static void destroy(Constants *constants)
{
    heap_free(&constants->heap);
    free(constants);
}

Constants *constants_new(const char *text, size_t length)
{
    Constants *constants = malloc(sizeof *constants);
    if (!constants) {
        error_out_of_memory();
        return NULL;
    }
    *constants = (Constants){.owners = 1, .heap = heap_without_limits((Arena){0})};
    if (read_object(constants, text, length))
        return constants;
    destroy(constants);
    return NULL;
}

Constants *constants_share(Constants *constants)
{
    if (constants)
        constants->owners++;
    return constants;
}

void constants_free(Constants *constants)
{
    if (constants && --constants->owners == 0)
        destroy(constants);
}
