/* Putting strings together. */
#include "ops/families.h"

#include "base/eight.h"
#include "base/number.h"
#include "ops/join.h"

/* Variant. */
enum {
    LEAVES_AFTER_FIRST = 1
};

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

static Value op_concat(Context *context, const Node *node)
{
    return concat_after(context, node, arg(context, node, 0));
}

/* NULL unless the part is a number or a short string. */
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
static Value op_concat_leaves(Context *context, const Node *node)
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

static Value op_join(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args) || !spend(context, node, args[0].length))
        return FAILURE;
    const Value *items = args[0].as.items;
    for (uint32_t i = 0; i < args[0].length; i++) {
        if (items[i].type != ARREXP_STRING)
            return fail_item(context, &node->args[0], "strings", i, items[i]);
    }
    return join_parts(context, node, items, args[0].length, args[1]);
}

static bool build_concat(Call *call)
{
    const Node *node = call->node;
    if (node->count == 0)
        return call_yield(call, STRING_OF(""));
    if (!call_rest(call))
        return false;
    bool leaves = call_may_tune(call) && node->count <= FEW_ARGS;
    for (uint32_t i = 1; i < node->count; i++)
        leaves = leaves && (is_constant(&node->args[i]) || node->args[i].opcode == OP_SLOT);
    if (leaves)
        call_use_variant(call, LEAVES_AFTER_FIRST);
    return true;
}

/* clang-format off */
const Operator concat_operators[] = {
    {"concat", op_concat, 0, MANY, "*v", 0, build_concat, "scalar ...",
     "Joins scalars into one string; null is empty"},
    {.run = op_concat_leaves, .flags = SETTLED},
    {"join", op_join, 2, 2, "as", 0, NULL, "array separator", "Joins an array of strings"},
    END_OF_FAMILY,
};
/* clang-format on */
