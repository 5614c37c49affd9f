#include "base/container.h"

#include "base/error.h"
#include "base/index.h"

enum {
    SMALL_OBJECT = 16, /* up to here a search is as quick as a hash */
    NUMBER_WEIGHT = 8,
};

typedef struct {
    uint64_t weight; /* saturates */
    Index index;     /* of a large object */
    uint16_t depth;
    bool flawed;
} Header;

static const Header *header_of(Value container)
{
    return (const Header *)(const void *)container.as.items - 1;
}

static void *container_new(Heap *heap, uint64_t count, size_t item_size)
{
    Header *header = heap_alloc(heap, sizeof *header + count * item_size);
    if (!header)
        return NULL;
    *header = (Header){.weight = 2, .depth = 1};
    return header + 1;
}

Value *array_new(Heap *heap, uint64_t count)
{
    return container_new(heap, count, sizeof(Value));
}

Member *object_new(Heap *heap, uint64_t count)
{
    return container_new(heap, count, sizeof(Member));
}

uint64_t value_weight(Value value)
{
    if (is_container(value))
        return header_of(value)->weight;
    return value.type == ARREXP_STRING ? (uint64_t)value.length + 2 : NUMBER_WEIGHT;
}

static void take_in(Header *header, Value *item)
{
    if (is_container(*item)) {
        const Header *inner = header_of(*item);
        header->flawed |= inner->flawed;
        if (inner->depth >= header->depth)
            header->depth = (uint16_t)(inner->depth + 1);
    } else if (item->type == VALUE_FLAWED) {
        header->flawed = true;
    } else if (item->type == ARREXP_MISSING) {
        *item = NULL_VALUE;
    }
    if (__builtin_add_overflow(header->weight, value_weight(*item), &header->weight))
        header->weight = UINT64_MAX;
}

static Value finish(Heap *heap, arrexp_type type, const Header *header, size_t count)
{
    if (header->depth > MAX_VALUE_DEPTH) {
        error_too_deep("a value", MAX_VALUE_DEPTH);
        return FAILURE;
    }
    return heap_spend(heap, count + 1) ? make_view(type, header + 1, count) : FAILURE;
}

Value array_seal(Heap *heap, Value *items, size_t count)
{
    Header *header = (Header *)(void *)items - 1;
    for (size_t i = 0; i < count; i++)
        take_in(header, &items[i]);
    return finish(heap, ARREXP_ARRAY, header, count);
}

/* The position of a key among a few members; `count` if it is not there. */
INLINE size_t search(const Member *members, size_t count, Value key)
{
    size_t i = 0;
    while (i < count && !(same_text(members[i].key, key) && members[i].key.type == key.type))
        i++;
    return i;
}

static bool add_index(Heap *heap, Header *header, size_t count)
{
    size_t size = index_size(count);
    uint32_t *cells = heap_alloc(heap, (uint64_t)size * sizeof *cells);
    if (cells)
        header->index = (Index){memset(cells, 0, size * sizeof *cells), (uint32_t)size - 1};
    return cells != NULL;
}

/* Where a key belongs, given that the first `kept` members are distinct; SIZE_MAX on failure. */
static size_t place_key(const Header *header, const Member *members, size_t kept, Value key)
{
    if (!header->index.cells)
        return search(members, kept, key);
    uint32_t *cell = index_claim(header->index, members, key);
    if (!cell)
        return SIZE_MAX;
    if (!*cell)
        *cell = (uint32_t)kept + 1;
    return *cell - 1;
}

Value object_seal(Heap *heap, Member *members, size_t count)
{
    Header *header = (Header *)(void *)members - 1;
    if (count > SMALL_OBJECT && !add_index(heap, header, count))
        return FAILURE;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!heap_spend(heap, key_steps(members[i].key)))
            return FAILURE;
        size_t place = place_key(header, members, kept, members[i].key);
        if (place == SIZE_MAX)
            return FAILURE;
        members[place] = members[i];
        kept += place == kept;
    }
    for (size_t i = 0; i < kept; i++) {
        take_in(header, &members[i].key);
        take_in(header, &members[i].value);
    }
    return finish(heap, ARREXP_OBJECT, header, kept);
}

const Value *object_find(Value object, Value key)
{
    const Member *members = object.as.members;
    if (object.length > SMALL_OBJECT) {
        const Member *member = index_find(header_of(object)->index, members, key);
        return member ? &member->value : NULL;
    }
    size_t place = search(members, object.length, key);
    return place < object.length ? &members[place].value : NULL;
}

uint32_t key_position(Value key)
{
    if (key.length == 0 || key.length > 9 || (key.length > 1 && key.as.string[0] == '0'))
        return UINT32_MAX;
    uint32_t position = 0;
    for (uint32_t i = 0; i < key.length; i++) {
        if (!is_digit(key.as.string[i]))
            return UINT32_MAX;
        position = position * 10 + (uint32_t)(key.as.string[i] - '0');
    }
    return position;
}

Value value_child(Value parent, Value key)
{
    if (parent.type == ARREXP_OBJECT) {
        const Value *member = object_find(parent, key);
        return member ? *member : MISSING;
    }
    if (parent.type != ARREXP_ARRAY)
        return MISSING;
    uint32_t position = key_position(key);
    return position < parent.length ? parent.as.items[position] : MISSING;
}

static bool is_flawed(Value value)
{
    return is_container(value) ? header_of(value)->flawed : value.type == VALUE_FLAWED;
}

/* The first flawed key or value directly in a flawed container. */
static Value flawed_part(Value container)
{
    for (uint32_t i = 0; i < container.length; i++) {
        if (container.type == ARREXP_OBJECT && is_flawed(container.as.members[i].key))
            return container.as.members[i].key;
        Value part =
            container.type == ARREXP_ARRAY ? container.as.items[i] : container.as.members[i].value;
        if (is_flawed(part))
            return part;
    }
    return MISSING;
}

Value value_flaw(Value value)
{
    if (!is_flawed(value))
        return MISSING;
    while (is_container(value))
        value = flawed_part(value);
    return value;
}
