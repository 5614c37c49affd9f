/* Making arrays from other arrays. */
#include "ops/family.h"

#include "value/container.h"

Value op_append(Context *context, const Node *node)
{
    Value few[FEW_ARGS];
    Value *arrays = room_for_args(context, node, few);
    if (!arrays || !all_args(context, node, arrays))
        return FAILURE;
    uint64_t total = 0;
    for (uint32_t i = 0; i < node->count; i++)
        total += arrays[i].length;
    Value *items = array_new(&context->heap, total);
    if (!items)
        return fail_here(node);
    size_t count = 0;
    for (uint32_t i = 0; i < node->count; count += arrays[i++].length)
        memcpy(items + count, arrays[i].as.items, arrays[i].length * sizeof *items);
    return placed(node, array_seal(&context->heap, items, count));
}

/* Adds to `count` the items that flattening gives. It pays for this pass and for the next. */
static bool count_flat(Heap *heap, Value array, uint32_t depth, uint64_t *count)
{
    if (!heap_spend(heap, 2 * (uint64_t)array.length))
        return false;
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (item.type != ARREXP_ARRAY || depth == 0)
            ++*count;
        else if (!count_flat(heap, item, depth - 1, count))
            return false;
    }
    return true;
}

/* Returns the end of what it wrote. */
static Value *write_flat(Value *out, Value array, uint32_t depth)
{
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (item.type != ARREXP_ARRAY || depth == 0)
            *out++ = item;
        else
            out = write_flat(out, item, depth - 1);
    }
    return out;
}

static bool valid_depth(Context *context, const Node *node, Value depth)
{
    double levels = nearest_double(depth);
    return (is_finite(levels) && levels >= 0 && levels == floor(levels)) ||
           !failed(fail_argument(context, &node->args[1], "a whole number from 0 up", depth));
}

Value op_flatten(Context *context, const Node *node)
{
    Value args[] = {MISSING, make_number(1)};
    if (!all_args(context, node, args) || !valid_depth(context, node, args[1]))
        return FAILURE;
    Heap *heap = &context->heap;
    uint32_t depth = (uint32_t)fmin(args[1].as.number, MAX_VALUE_DEPTH);
    uint64_t count = 0;
    Value *items = count_flat(heap, args[0], depth, &count) ? array_new(heap, count) : NULL;
    if (!items)
        return fail_here(node);
    write_flat(items, args[0], depth);
    return placed(node, array_seal(heap, items, (size_t)count));
}

static bool check_flatten(Context *context, const Node *node)
{
    Value depth = literal_arg(node, 1);
    return !is_number(depth) || valid_depth(context, node, depth);
}

Value op_reverse(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    if (failed(array))
        return FAILURE;
    Value *items = array_new(&context->heap, array.length);
    if (!items)
        return fail_here(node);
    for (uint32_t i = 0; i < array.length; i++)
        items[i] = array.as.items[array.length - 1 - i];
    return placed(node, array_seal(&context->heap, items, array.length));
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "append", .arguments = "array ...", .summary = "One array with the items of all",
     .min_args = 0, .max_args = MANY, .takes = "*a", .gives = TYPE_ARRAY, .opcode = OP_APPEND,
     .advice = ADVICE({0, TYPE_NUMBER | TYPE_BOOLEAN, "to add one item, put it in a list"},
                      {0, TYPE_STRING, "to add one item, put it in a list; to join text, use concat"},
                      {0, TYPE_OBJECT, "to add one item, put it in a list; to join objects, use merge"})},
    {.name = "flatten", .arguments = "array [depth]",
     .summary = "An array with its inner arrays opened, one level deep by default",
     .min_args = 1, .max_args = 2, .takes = "an", .gives = TYPE_ARRAY, .opcode = OP_FLATTEN,
     .check = check_flatten},
    {.name = "reverse", .arguments = "array", .summary = "The items, last first",
     .min_args = 1, .max_args = 1, .takes = "a", .gives = TYPE_ARRAY, .opcode = OP_REVERSE,
     .advice = ADVICE({1, TYPE_STRING, "to reverse text, split it on \"\" and join the result"})},
};
/* clang-format on */

DEFINE_FAMILY(arrays_family, rows);
