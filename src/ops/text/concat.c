/* Putting strings together. */
#include "ops/family.h"

#include "number/eight.h"
#include "number/number.h"
#include "ops/text/join.h"

enum {
    LEAVES_SIZE = FEW_ARGS * NUMBER_SIZE /* room for a few short parts */
};

static NOINLINE Value concat_after(Context *context, const Node *node, Value first)
{
    Value few[FEW_ARGS];
    Value *parts = failed(first) ? NULL : room_for_args(context, node, few);
    if (!parts)
        return FAILURE;
    parts[0] = first;
    for (size_t i = 1; i < node->count; i++) {
        parts[i] = arg(context, node, i);
        if (failed(parts[i]))
            return FAILURE;
    }
    return join_parts(context, node, parts, node->count, STRING_OF(""));
}

Value op_concat(Context *context, const Node *node)
{
    return concat_after(context, node, arg(context, node, 0));
}

/* Writes a number or a short string, and returns its end. Anything else gives NULL. */
INLINE char *write_short(char *out, const Value *part)
{
    if (LIKELY(part->type == ARREXP_STRING && part->length <= SHORT_RUN))
        return bytes_copy(out, part->as.string, part->length);
    if (part->type != ARREXP_NUMBER)
        return NULL;
    double number = part->as.number;
    return is_whole_within(number, 0, EIGHT_NINES) ? eight_write(out, (uint32_t)number)
                                                   : number_write(out, number);
}

/* Reading a leaf allocates nothing, so the parts can go straight to the end of the heap. */
Value op_concat_leaves(Context *context, const Node *node)
{
    Heap *heap = &context->heap;
    Value first = arg(context, node, 0);
    if (UNLIKELY(!heap_has_room(heap, LEAVES_SIZE)))
        return concat_after(context, node, first);
    char *out = heap->arena.cursor;
    const char *start = out;
    if (LIKELY(first.type == ARREXP_STRING && heap_ends_with(heap, first) &&
               first.length < MAX_VALUE_SIZE - LEAVES_SIZE))
        start = first.as.string;
    else
        out = write_short(out, &first);
    const Node *end = node->args + node->count;
    for (const Node *leaf = node->args + 1; out && leaf < end; leaf++)
        out = write_short(out, is_constant(leaf) ? &leaf->constant : &context->slots[leaf->slot]);
    return LIKELY(out) ? placed(node, heap_end_text(heap, start, out))
                       : concat_after(context, node, first);
}

Value op_join(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args) || !spend(context, node, args[0].length))
        return FAILURE;
    const Value *items = args[0].as.items;
    for (uint32_t i = 0; i < args[0].length; i++) {
        if (!is_scalar(items[i]))
            return fail_item(context, &node->args[0], "strings, numbers, booleans or null", i,
                             items[i]);
    }
    return join_parts(context, node, items, args[0].length, args[1]);
}

static bool build_concat(Call *call)
{
    return call->node->count ? call_rest(call) : call_yield(call, STRING_OF(""));
}

/* Whether there are few arguments, and all but the first are constants or slots. */
static bool ends_in_leaves(Call *call)
{
    const Node *node = call->node;
    bool leaves = node->count <= FEW_ARGS;
    for (uint32_t i = 1; leaves && i < node->count; i++)
        leaves = is_constant(&node->args[i]) || node->args[i].opcode == OP_SLOT;
    return leaves;
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "concat", .arguments = "scalar ...",
     .summary = "Joins scalars into one string; null is empty",
     .min_args = 0, .max_args = MANY, .takes = "*v", .gives = TYPE_STRING,
     .opcode = OP_CONCAT, .build = build_concat,
     .variants = VARIANTS({.opcode = OP_CONCAT_LEAVES, .fast_path = true, .paid = true,
                           .fits = ends_in_leaves}),
     .advice = ADVICE({0, TYPE_ARRAY, "to join an array's items, use join"},
                      {0, TYPE_OBJECT, "convert it with to-json"})},
    {.name = "join", .arguments = "array separator",
     .summary = "Joins an array of scalars; null is empty",
     .min_args = 2, .max_args = 2, .takes = "as", .gives = TYPE_STRING, .opcode = OP_JOIN},
};
/* clang-format on */

DEFINE_FAMILY(concat_family, rows);
