/* Choosing one item of an array. */
#include "ops/family.h"

#include "ops/collection/key.h"
#include "ops/collection/order.h"
#include "ops/filled.h"

Value op_first(Context *context, const Node *node)
{
    Value array = filled_array_arg(context, node, 0);
    return failed(array) ? array : usable(context, node, array.as.items[0]);
}

Value op_last(Context *context, const Node *node)
{
    Value array = filled_array_arg(context, node, 0);
    return failed(array) ? array : usable(context, node, array.as.items[array.length - 1]);
}

Value op_find(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    if (failed(array))
        return array;
    for (uint32_t i = 0; i < array.length; i++) {
        Value value = loop_turn(context, node, array.as.items[i]);
        if (failed(value))
            return value;
        if (is_truthy(value))
            return usable(context, node, array.as.items[i]);
    }
    return NULL_VALUE;
}

/* The first item whose key no other one passes. */
static Value extreme_by(Context *context, const Node *node, bool greatest)
{
    Value array = filled_array_arg(context, node, 0);
    if (failed(array))
        return array;
    Value best_key = MISSING;
    uint32_t best = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        Value key = key_of(context, node, array.as.items[i]);
        best_key = i ? best_key : key;
        int order = 0;
        if (failed(key) || !check_key(context, node, key, i, best_key) ||
            (i && !order_keys(context, node, key, best_key, &order)))
            return FAILURE;
        if (greatest ? order > 0 : order < 0) {
            best_key = key;
            best = i;
        }
    }
    return usable(context, node, array.as.items[best]);
}

Value op_min_by(Context *context, const Node *node)
{
    return extreme_by(context, node, false);
}

Value op_max_by(Context *context, const Node *node)
{
    return extreme_by(context, node, true);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "first", .arguments = "array", .summary = "The first item",
     .min_args = 1, .max_args = 1, .takes = "a", .gives = ANY_VALUE, .opcode = OP_FIRST,
     .advice = ADVICE({1, TYPE_STRING, "for a part of a string, use slice"})},
    {.name = "last", .arguments = "array", .summary = "The last item",
     .min_args = 1, .max_args = 1, .takes = "a", .gives = ANY_VALUE, .opcode = OP_LAST,
     .advice = ADVICE({1, TYPE_STRING, "for a part of a string, use slice"})},
    {.name = "find", .arguments = "array name body",
     .summary = "The first item for which the body is truthy, or null",
     .min_args = 3, .max_args = 3, .takes = "a", .gives = ANY_VALUE,
     .opcode = OP_FIND, .build = build_loop},
    {.name = "min-by", .arguments = "array name key",
     .summary = "The first item with the least key",
     .min_args = 3, .max_args = 3, .takes = "a", .gives = ANY_VALUE,
     .opcode = OP_MIN_BY, .build = build_loop},
    {.name = "max-by", .arguments = "array name key",
     .summary = "The first item with the greatest key",
     .min_args = 3, .max_args = 3, .takes = "a", .gives = ANY_VALUE,
     .opcode = OP_MAX_BY, .build = build_loop},
};
/* clang-format on */

DEFINE_FAMILY(choosing_family, rows);
