/* Sealing arrays and objects, finding what they hold, and importing a host's. */
#include "value/container.h"

#include "base/error.h"
#include "base/utf8.h"
#include "value/index.h"

#include <math.h>

enum {
    LONGEST_POSITION = 9, /* digits that always fit in 32 bits */
    SHORT_ARRAY = 4,      /* up to this many items, a linear search is as quick as a hash */
    NUMBER_WEIGHT = 8,    /* about the length of a number's text */
};

/* This sits just before a container's items or members. */
typedef struct {
    uint64_t weight; /* value_weight(), which saturates at UINT64_MAX */
    Index index;     /* of a large object, or of a long array of constants */
    uint32_t parts;  /* value_parts(), which saturates at UINT32_MAX */
    uint16_t depth;
    bool flawed;
} ContainerHeader;

static const ContainerHeader *header_of(Value container)
{
    return (const ContainerHeader *)(const void *)container.as.items - 1;
}

static void *container_new(Heap *heap, uint64_t count, size_t item_size)
{
    ContainerHeader *header = heap_alloc(heap, sizeof *header + count * item_size);
    if (!header)
        return NULL;
    *header = (ContainerHeader){.weight = 2, .parts = 1, .depth = 1};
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
    if (value.type == ARREXP_RAW)
        return value.length / BYTES_PER_STEP;
    return value.type == ARREXP_STRING ? (uint64_t)value.length + 2 : NUMBER_WEIGHT;
}

uint32_t value_parts(Value value)
{
    return is_container(value) ? header_of(value)->parts : 1;
}

/* Adds an item, key or member value to its container's totals, and turns MISSING into null. */
static void account_for(ContainerHeader *header, Value *item)
{
    assert(!failed(*item));
    if (is_container(*item)) {
        const ContainerHeader *inner = header_of(*item);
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
    if (__builtin_add_overflow(header->parts, value_parts(*item), &header->parts))
        header->parts = UINT32_MAX;
}

static Value finish_sealing(Heap *heap, arrexp_type type, const ContainerHeader *header,
                            size_t count)
{
    if (header->depth > MAX_VALUE_DEPTH) {
        error_too_deep("a value", MAX_VALUE_DEPTH);
        return FAILURE;
    }
    return heap_charge(heap, count + 1) ? make_view(type, header + 1, count) : FAILURE;
}

Value array_seal(Heap *heap, Value *items, size_t count)
{
    ContainerHeader *header = (ContainerHeader *)(void *)items - 1;
    assert(header->depth == 1); /* it is not sealed yet */
    for (size_t i = 0; i < count; i++)
        account_for(header, &items[i]);
    return finish_sealing(heap, ARREXP_ARRAY, header, count);
}

/* The position of a key among a few members; `count` if it is not there. */
INLINE size_t linear_search(const Member *members, size_t count, Value key)
{
    size_t i = 0;
    while (i < count && !(same_text(members[i].key, key) && members[i].key.type == key.type))
        i++;
    return i;
}

static bool add_index(Heap *heap, ContainerHeader *header, size_t count)
{
    size_t size = index_size(count);
    uint32_t *cells = heap_alloc(heap, (uint64_t)size * sizeof *cells);
    if (cells)
        header->index = (Index){memset(cells, 0, size * sizeof *cells), (uint32_t)size - 1};
    return cells != NULL;
}

/* The position of a key among the first `kept` members, `kept` if it is new; SIZE_MAX on error. */
static size_t place_key(const ContainerHeader *header, const Member *members, size_t kept,
                        Value key)
{
    if (!header->index.cells)
        return linear_search(members, kept, key);
    uint32_t *cell = index_claim(header->index, members, key);
    if (!cell)
        return SIZE_MAX;
    if (!*cell)
        *cell = (uint32_t)kept + 1;
    return *cell - 1;
}

Value object_seal_distinct(Heap *heap, Member *members, size_t count)
{
    ContainerHeader *header = (ContainerHeader *)(void *)members - 1;
    assert(count <= SMALL_OBJECT || header->index.cells);
    for (size_t i = 0; i < count; i++) {
        account_for(header, &members[i].key);
        account_for(header, &members[i].value);
    }
    return finish_sealing(heap, ARREXP_OBJECT, header, count);
}

Value object_seal(Heap *heap, Member *members, size_t count)
{
    ContainerHeader *header = (ContainerHeader *)(void *)members - 1;
    if (count > SMALL_OBJECT && !add_index(heap, header, count))
        return FAILURE;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!heap_charge(heap, key_steps(members[i].key)))
            return FAILURE;
        size_t place = place_key(header, members, kept, members[i].key);
        if (place == SIZE_MAX)
            return FAILURE;
        members[place] = members[i];
        kept += place == kept;
    }
    return object_seal_distinct(heap, members, kept);
}

const Value *object_find(Value object, Value key)
{
    assert(object.type == ARREXP_OBJECT);
    const Member *members = object.as.members;
    if (object.length > SMALL_OBJECT) {
        const Member *member = index_find(header_of(object)->index, members, key);
        return member ? &member->value : NULL;
    }
    size_t place = linear_search(members, object.length, key);
    return place < object.length ? &members[place].value : NULL;
}

/* NaN is equal to nothing, so it is neither indexed nor found. */
static bool is_findable(Value value)
{
    return is_scalar(value) && !(value.type == ARREXP_NUMBER && isnan(value.as.number));
}

INLINE bool same_scalar(Value a, Value b)
{
    if (json_type(a) != json_type(b))
        return false;
    if (a.type == ARREXP_STRING)
        return same_text(a, b);
    if (is_number(a))
        return is_int64(a) || is_int64(b) ? number_order(a, b) == 0 : a.as.number == b.as.number;
    return a.type == ARREXP_NULL || a.as.boolean == b.as.boolean;
}

/* As index_probe(), for the scalars of an array. */
static uint32_t *probe_items(Index index, const Value *items, Value scalar)
{
    LabelRoom room;
    Value key = label_key(scalar, &room);
    uint32_t at = bytes_hash(key.as.string, key.length);
    for (uint32_t probe = 1; probe <= MAX_PROBES; at += probe++) {
        uint32_t *cell = &index.cells[at & index.mask];
        if (!*cell)
            return cell;
        if (same_scalar(items[*cell - 1], scalar))
            return cell;
    }
    return NULL;
}

bool array_index(Heap *heap, Value array)
{
    assert(array.type == ARREXP_ARRAY && !header_of(array)->flawed);
    if (array.length <= SHORT_ARRAY || array_is_indexed(array))
        return true;
    ContainerHeader *header;
    memcpy(&header, &(const ContainerHeader *){header_of(array)}, sizeof(ContainerHeader *));
    if (!add_index(heap, header, array.length))
        return false;
    for (uint32_t i = 0; i < array.length; i++) {
        if (!is_findable(array.as.items[i]))
            continue;
        uint32_t *cell = probe_items(header->index, array.as.items, array.as.items[i]);
        if (!cell) {
            header->index.cells = NULL;
            return index_overflow();
        }
        *cell = *cell ? *cell : i + 1;
    }
    return true;
}

bool array_is_indexed(Value array)
{
    return header_of(array)->index.cells != NULL;
}

uint32_t array_find(Value array, Value scalar)
{
    assert(array_is_indexed(array));
    const uint32_t *cell =
        is_findable(scalar) ? probe_items(header_of(array)->index, array.as.items, scalar) : NULL;
    return cell ? *cell - 1 : UINT32_MAX;
}

uint32_t key_position(Value key)
{
    if (key.length == 0 || key.length > LONGEST_POSITION ||
        (key.length > 1 && key.as.string[0] == '0'))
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
static Value flawed_child(Value container)
{
    for (uint32_t i = 0; i < container.length; i++) {
        if (container.type == ARREXP_OBJECT && is_flawed(container.as.members[i].key))
            return container.as.members[i].key;
        Value child =
            container.type == ARREXP_ARRAY ? container.as.items[i] : container.as.members[i].value;
        if (is_flawed(child))
            return child;
    }
    return MISSING;
}

Value value_flaw(Value value)
{
    if (!is_flawed(value))
        return MISSING;
    while (is_container(value))
        value = flawed_child(value);
    return value;
}

/* ---- Importing a host's values, of which only the pointers are trusted ---- */

static Value import(Heap *heap, Value value, NumberMode numbers, int depth);

static COLD Value refuse(const char *what)
{
    error_set(ARREXP_ERROR_DATA, "the host supplied %s", what);
    return FAILURE;
}

static Value import_string(Heap *heap, Value string)
{
    Value copy = heap_copy(heap, string.as.string, string.length);
    if (!failed(copy) && utf8_valid_prefix(copy.as.string, copy.length) != copy.length)
        return refuse("a string that is not valid UTF-8");
    return copy;
}

static Value import_integer(Value value, NumberMode numbers)
{
    Integer integer = {value.length && value.as.magnitude, value.as.magnitude};
    if (numbers == NUMBERS_STRICT)
        return refuse("a wide integer, but did not set ARREXP_WIDE_INTEGERS");
    return numbers == NUMBERS_INT64 ? make_integer(integer) : make_number(integer_nearest(integer));
}

static Value import_array(Heap *heap, Value array, NumberMode numbers, int depth)
{
    Value *items = array_new(heap, array.length);
    if (!items)
        return FAILURE;
    for (uint32_t i = 0; i < array.length; i++) {
        items[i] = import(heap, array.as.items[i], numbers, depth + 1);
        if (failed(items[i]))
            return FAILURE;
    }
    return array_seal(heap, items, array.length);
}

static Value import_object(Heap *heap, Value object, NumberMode numbers, int depth)
{
    Member *members = object_new(heap, object.length);
    if (!members)
        return FAILURE;
    for (uint32_t i = 0; i < object.length; i++) {
        const Member *from = &object.as.members[i];
        if (from->key.type != ARREXP_STRING)
            return refuse("an object key that is not a string");
        members[i].key = import_string(heap, from->key);
        if (failed(members[i].key))
            return FAILURE;
        members[i].value = import(heap, from->value, numbers, depth + 1);
        if (failed(members[i].value))
            return FAILURE;
    }
    return object_seal(heap, members, object.length);
}

static Value import(Heap *heap, Value value, NumberMode numbers, int depth)
{
    if (is_container(value) && depth == MAX_VALUE_DEPTH) {
        error_too_deep("a value", MAX_VALUE_DEPTH);
        return FAILURE;
    }
    /* A column has this in place of a number that is not finite. */
    if (value.type == VALUE_FLAWED && value.length == 0)
        return make_view(VALUE_FLAWED, "", 0);
    switch (value.type) {
    case ARREXP_MISSING:
    case ARREXP_NULL:
        return NULL_VALUE;
    case ARREXP_BOOLEAN:
        return make_boolean(value.as.boolean);
    case ARREXP_NUMBER:
        return numbers == NUMBERS_LENIENT || isfinite(value.as.number)
                   ? make_number(value.as.number)
                   : make_view(VALUE_FLAWED, "", 0);
    case ARREXP_INTEGER:
        return import_integer(value, numbers);
    case ARREXP_STRING:
        return import_string(heap, value);
    case ARREXP_ARRAY:
        return import_array(heap, value, numbers, depth);
    case ARREXP_OBJECT:
        return import_object(heap, value, numbers, depth);
    default:
        return refuse("a value of no JSON type");
    }
}

Value value_import(Heap *heap, Value value, NumberMode numbers)
{
    return import(heap, value, numbers, 0);
}
