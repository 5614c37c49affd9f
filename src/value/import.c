/* Copies a host's values into the heap, trusting nothing but their pointers. */
#include "value/container.h"

#include "base/error.h"
#include "base/utf8.h"

#include <math.h>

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
    return numbers == NUMBERS_WIDE ? make_integer(integer) : make_number(integer_nearest(integer));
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
    /* Evaluating columns puts this in a slot for a number that is not finite. */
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
