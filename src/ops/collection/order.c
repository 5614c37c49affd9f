#include "ops/collection/order.h"

#include "base/utf8.h"
#include "ops/collection/key.h"

enum {
    ORDER_STEPS = 2,
    WIDENING_STEPS = 16, /* beside a wide integer, a double counts as the digits that it prints */
};

static bool is_ordered_scalar(Value value)
{
    return value.type == ARREXP_STRING || (is_number(value) && !isnan(nearest_double(value)));
}

static bool check_items(Context *context, const Node *node, Value array, uint32_t index)
{
    if (!spend(context, node, array.length))
        return false;
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (item.type == ARREXP_ARRAY) {
            if (!check_items(context, node, item, index))
                return false;
        } else if (!is_ordered_scalar(item)) {
            fail_item(context, key_source(node), "arrays of numbers and strings", index, item);
            return false;
        }
    }
    return true;
}

bool check_key(Context *context, const Node *node, Value key, uint32_t index, Value first)
{
    if (json_type(key) == json_type(first)) {
        if (key.type == ARREXP_ARRAY)
            return check_items(context, node, key, index);
        if (is_ordered_scalar(key))
            return true;
    }
    fail_item(context, key_source(node), "all numbers, all strings or all arrays", index, key);
    return false;
}

static COLD bool refuse_pair(Context *context, const Node *node, Value a, Value b)
{
    /* The message does not depend on which of the two the caller met first. */
    const arrexp_syntax_info *syntax = &context->program->syntax->about;
    Value pair[] = {a, b};
    size_t low = json_type(a) > json_type(b);
    if (!fail_begin(context, node->origin))
        return false;
    error_append("cannot order the %s %s and the %s %s, which are at the same place in two keys",
                 type_name(pair[low].type), excerpt_value(pair[low], syntax).text,
                 type_name(pair[!low].type), excerpt_value(pair[!low], syntax).text);
    fail_here(key_source(node));
    return false;
}

bool order_keys(Context *context, const Node *node, Value a, Value b, int *order)
{
    if (json_type(a) != json_type(b))
        return refuse_pair(context, node, a, b);
    if (is_number(a)) {
        *order = number_order(a, b);
        bool widens = a.type != b.type && fabs((is_wide(a) ? b : a).as.number) > EXACT_LIMIT;
        return spend(context, node, widens ? WIDENING_STEPS : ORDER_STEPS);
    }
    if (a.type == ARREXP_STRING) {
        size_t shared;
        *order = utf8_order(a.as.string, a.length, b.as.string, b.length, &shared);
        return spend(context, node, ORDER_STEPS + shared / BYTES_PER_STEP);
    }
    assert(a.type == ARREXP_ARRAY);
    if (!spend(context, node, ORDER_STEPS))
        return false;
    for (uint32_t i = 0; i < a.length && i < b.length; i++) {
        if (!order_keys(context, node, a.as.items[i], b.as.items[i], order))
            return false;
        if (*order)
            return true;
    }
    *order = (a.length > b.length) - (a.length < b.length);
    return true;
}
