#include "query/groups.h"

#include "value/container.h"
#include "json/read.h"
#include "json/write.h"

#include <math.h>

INLINE bool is_json_scalar(Value value)
{
    return value.type == ARREXP_NUMBER ? isfinite(value.as.number) : is_scalar(value);
}

/* Whether a set can compare a value as it is. An array of scalars groups by several keys. */
INLINE bool is_comparable(Value value)
{
    if (value.type != ARREXP_ARRAY)
        return is_json_scalar(value);
    for (uint32_t i = 0; i < value.length; i++) {
        if (!is_json_scalar(value.as.items[i]))
            return false;
    }
    return true;
}

/* Writing a value and reading it back builds raw parts, indexes objects and makes NaN null. */
static NOINLINE Value rebuild(Groups *groups, const Heap *limited, Value value)
{
    Buffer *json = &groups->json;
    json->length = 0;
    if (!json_write(limited, json, value) || !buffer_text(json))
        return FAILURE;
    if (groups->rebuilt.chunk)
        arena_reset(&groups->rebuilt);
    Heap heap = {.left = limited->limits, .limits = limited->limits, .arena = groups->rebuilt};
    value = json_read(&heap, json->bytes, json->bytes + json->length, NUMBERS_INT64);
    groups->rebuilt = heap.arena;
    buffer_free(&heap.scratch);
    return value;
}

bool groups_enter(Groups *groups, Heap *heap, Value value, size_t *number)
{
    if (UNLIKELY(!is_comparable(value)) && failed(value = rebuild(groups, heap, value)))
        return false;
    uint32_t count = groups->keys.count;
    Value *key = set_enter(&groups->keys, heap, value);
    if (!key)
        return false;
    *number = (size_t)(key - groups->keys.values);
    return LIKELY(groups->keys.count == count) ||
           !failed(*key = value_import(heap, value, NUMBERS_INT64));
}

void groups_free(Groups *groups)
{
    buffer_free(&groups->json);
    arena_free(&groups->rebuilt);
}
