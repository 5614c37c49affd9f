/* Deep equality, and the order of sort keys. */
#include "value/compare.h"

#include "base/utf8.h"
#include "value/container.h"

enum {
    ORDER_STEPS = 2
};

/* ---- Equality ---- */

/* Whether an object has this member too. It is likely to be at the same position. */
static Value member_equal(Heap *heap, const Member *member, Value object, uint32_t position)
{
    if (UNLIKELY(member->key.type == VALUE_FLAWED))
        return member->key;
    if (!heap_charge(heap, key_steps(member->key)))
        return FAILURE;
    const Member *facing = &object.as.members[position];
    if (facing->key.type == ARREXP_STRING && same_text(facing->key, member->key))
        return value_equal(heap, member->value, facing->value);
    if (!heap_charge(heap, search_steps(object)))
        return FAILURE;
    const Value *other = object_find(object, member->key);
    return other ? value_equal(heap, member->value, *other) : make_boolean(false);
}

static NOINLINE Value contents_equal(Heap *heap, Value a, Value b)
{
    for (uint32_t i = 0; i < a.length; i++) {
        if (!heap_charge(heap, a.type == ARREXP_ARRAY ? item_steps(a, i) : 1))
            return FAILURE;
        Value equal = a.type == ARREXP_ARRAY ? value_equal(heap, a.as.items[i], b.as.items[i])
                                             : member_equal(heap, &a.as.members[i], b, i);
        if (equal.type != ARREXP_BOOLEAN || !equal.as.boolean)
            return equal;
    }
    return make_boolean(true);
}

Value value_equal(Heap *heap, Value a, Value b)
{
    if (UNLIKELY(a.type == VALUE_FLAWED || b.type == VALUE_FLAWED))
        return a.type == VALUE_FLAWED ? a : b;
    if ((is_int64(a) || is_int64(b)) && is_number(a) && is_number(b))
        return heap_charge(heap, order_steps(a, b)) ? make_boolean(number_order(a, b) == 0)
                                                    : FAILURE;
    if (a.type != b.type)
        return make_boolean(false);
    if (a.type == ARREXP_NUMBER)
        return make_boolean(a.as.number == b.as.number);
    if (a.type == ARREXP_BOOLEAN)
        return make_boolean(a.as.boolean == b.as.boolean);
    if (a.type == ARREXP_STRING)
        return text_equal(heap, a, b);
    if (is_nullish(a) || a.length != b.length)
        return make_boolean(is_nullish(a));
    return contents_equal(heap, a, b);
}

/* ---- Order ---- */

Value first_unordered(Heap *heap, Value array)
{
    if (!heap_charge(heap, array.length))
        return FAILURE;
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (item.type == ARREXP_ARRAY) {
            Value inner = first_unordered(heap, item);
            if (inner.type != ARREXP_MISSING)
                return inner;
        } else if (!is_ordered_scalar(item)) {
            return item;
        }
    }
    return MISSING;
}

bool value_order(Heap *heap, Value a, Value b, ValueOrder *order)
{
    if (UNLIKELY(json_type(a) != json_type(b))) {
        *order = (ValueOrder){.clashed = true, .clash = {a, b}};
        return false;
    }
    if (is_number(a)) {
        order->sign = number_order(a, b);
        bool widens = a.type != b.type && fabs((is_int64(a) ? b : a).as.number) > EXACT_LIMIT;
        return heap_charge(heap, widens ? WIDENING_STEPS : ORDER_STEPS);
    }
    if (a.type == ARREXP_STRING) {
        size_t shared;
        order->sign = utf8_order(a.as.string, a.length, b.as.string, b.length, &shared);
        return heap_charge(heap, ORDER_STEPS + shared / BYTES_PER_STEP);
    }
    assert(a.type == ARREXP_ARRAY);
    if (!heap_charge(heap, ORDER_STEPS))
        return false;
    for (uint32_t i = 0; i < a.length && i < b.length; i++) {
        if (!value_order(heap, a.as.items[i], b.as.items[i], order))
            return false;
        if (order->sign)
            return true;
    }
    order->sign = (a.length > b.length) - (a.length < b.length);
    return true;
}
