/* Going through arrays. */
#include "ops/families.h"

#include "base/container.h"
#include "ops/loop.h"

/* Keeps the body's values, or else the items for which they are truthy. */
INLINE Value collect(Context *context, const Node *node, bool mapping)
{
    Value array = arg(context, node, 0);
    if (failed(array))
        return array;
    Value *kept = array_new(&context->heap, array.length);
    if (!kept)
        return fail_here(node);
    size_t count = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        Value value = loop_turn(context, node, array.as.items[i]);
        if (failed(value))
            return value;
        kept[count] = mapping ? value : array.as.items[i];
        count += mapping || is_truthy(value);
    }
    return placed(node, array_seal(&context->heap, kept, count));
}

static Value op_map(Context *context, const Node *node)
{
    return collect(context, node, true);
}

static Value op_filter(Context *context, const Node *node)
{
    return collect(context, node, false);
}

/* The first item whose truth is `decisive` settles the answer. */
static Value quantify(Context *context, const Node *node, bool decisive)
{
    Value array = arg(context, node, 0);
    if (failed(array))
        return array;
    for (uint32_t i = 0; i < array.length; i++) {
        Value value = loop_turn(context, node, array.as.items[i]);
        if (failed(value))
            return value;
        if (is_truthy(value) == decisive)
            return make_boolean(decisive);
    }
    return make_boolean(!decisive);
}

static Value op_some(Context *context, const Node *node)
{
    return quantify(context, node, true);
}

static Value op_every(Context *context, const Node *node)
{
    return quantify(context, node, false);
}

static Value op_reduce(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    Value total = failed(array) ? array : eval(context, &node->args[1]);
    for (uint32_t i = 0; !failed(total) && i < array.length; i++) {
        context->locals[node->local + 1] = array.as.items[i];
        total = loop_turn(context, node, total);
    }
    return total;
}

static Value op_sum(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    if (failed(array) || !spend(context, node, array.length))
        return FAILURE;
    double total = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (UNLIKELY(item.type != ARREXP_NUMBER))
            return fail_item(context, &node->args[0], "numbers", i, item);
        double next = total + item.as.number;
        if (!is_finite(next))
            return fail_not_finite(context, node, next, (double[]){total, item.as.number}, 2);
        total = next;
    }
    return make_number(total);
}

static bool build_reduce(Call *call)
{
    const Node *array = call_expression(call);
    const Node *total = array && call_expression(call) ? call_name(call) : NULL;
    const Node *item = total ? call_name(call) : NULL;
    if (item && same_text(item->constant, total->constant))
        return call_refuse(call, item, "a name other than the total's", item->constant);
    return item && call_bind(call, total) && call_bind(call, item) && call_loop_body(call);
}

/* clang-format off */
const Operator collections_operators[] = {
    {"map", op_map, 3, 3, "a", UNFOLDED, build_loop, "array name body",
     "The body's value for each item"},
    {"filter", op_filter, 3, 3, "a", UNFOLDED, build_loop, "array name body",
     "The items for which the body is truthy"},
    {"some", op_some, 3, 3, "a", UNFOLDED, build_loop, "array name body",
     "Whether the body is truthy for some item"},
    {"every", op_every, 3, 3, "a", UNFOLDED, build_loop, "array name body",
     "Whether the body is truthy for every item"},
    {"reduce", op_reduce, 5, 5, "a", UNFOLDED, build_reduce,
     "array start total-name item-name body", "A total that the body updates for each item"},
    {"sum", op_sum, 1, 1, "a", 0, NULL, "array", "Adds an array of numbers"},
    END_OF_FAMILY,
};
/* clang-format on */
