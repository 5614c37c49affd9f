#include "stream/backlog.h"

#include "base/bounds.h"
#include "value/value.h"

enum {
    LARGEST_BACKLOG = 2 << 20 /* enough for a whole batch, unless its records are tiny */
};

INLINE bool make_room(Backlog *backlog, uint64_t size)
{
    if (size > LARGEST_BACKLOG - backlog->size)
        return false;
    backlog->size += (size_t)size;
    return true;
}

INLINE void *keep_bytes(Backlog *backlog, const void *bytes, uint64_t size)
{
    char *copy = make_room(backlog, size) ? arena_alloc(&backlog->arena, (size_t)size) : NULL;
    if (copy)
        bytes_copy(copy, bytes, (size_t)size);
    return copy;
}

static bool keep_container(Backlog *backlog, Value *value, int depth);

/* Makes a value point to copies of its parts. */
INLINE bool keep(Backlog *backlog, Value *value, int depth)
{
    if (is_container(*value))
        return depth < MAX_VALUE_DEPTH && keep_container(backlog, value, depth + 1);
    if (value->type != ARREXP_STRING && value->type != ARREXP_RAW)
        return !failed(*value);
    value->as.string = keep_bytes(backlog, value->as.string, value->length);
    return value->as.string != NULL;
}

static bool keep_container(Backlog *backlog, Value *value, int depth)
{
    _Static_assert(sizeof(Member) == 2 * sizeof(Value), "members are copied as pairs of items");
    uint64_t count = (uint64_t)value->length * (value->type == ARREXP_OBJECT ? 2 : 1);
    Value *parts = keep_bytes(backlog, value->as.items, count * sizeof *parts);
    if (!parts)
        return false;
    *value = make_view(value->type, parts, value->length);
    for (size_t i = 0; i < count; i++) {
        if (!keep(backlog, &parts[i], depth))
            return false;
    }
    return true;
}

bool backlog_add(Backlog *backlog, const arrexp_result *result)
{
    Value value = result->value;
    if (!keep(backlog, &value, 0) || !make_room(backlog, sizeof *result) ||
        !buffer_reserve(&backlog->results, sizeof *result))
        return false;
    arrexp_result *copy = backlog_at(backlog, backlog_count(backlog));
    *copy = *result;
    copy->value = value;
    backlog->results.length += sizeof *copy;
    return true;
}

void backlog_clear(Backlog *backlog)
{
    backlog->results.length = 0;
    backlog->size = 0;
    if (backlog->arena.chunk)
        arena_reset(&backlog->arena);
}

void backlog_free(Backlog *backlog)
{
    buffer_free(&backlog->results);
    arena_free(&backlog->arena);
}
