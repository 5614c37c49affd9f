/* Measuring and cutting strings and arrays alike. A string's positions count code points. */
#include "ops/family.h"

#include "base/utf8.h"
#include "ops/collection/pass.h"
#include "value/container.h"

Value op_length(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    if (value.type != ARREXP_STRING)
        return failed(value) ? value : make_number(value.length);
    if (!spend_bytes(context, node, value.length))
        return FAILURE;
    return make_number((double)utf8_count(value.as.string, value.length));
}

static Value slice_array(Heap *heap, Value array, double from, double to)
{
    size_t start = position_within(from, array.length);
    size_t end = position_within(to, array.length);
    size_t count = end > start ? end - start : 0;
    Value *items = array_new(heap, count);
    if (!items)
        return FAILURE;
    memcpy(items, array.as.items + start, count * sizeof *items);
    return array_seal(heap, items, count);
}

/* The byte offset of a position, found from the end that it counts from. Adds to `walked`. */
static size_t offset_of(Value text, double position, size_t *walked)
{
    size_t count = (size_t)fmin(fabs(position), text.length);
    if (count == text.length)
        return position < 0 ? 0 : text.length;
    if (position > -1) {
        size_t offset = utf8_offset(text.as.string, text.length, count);
        *walked += offset;
        return offset;
    }
    size_t offset = text.length;
    while (offset > 0 && count > 0)
        count -= !utf8_continues(text.as.string[--offset]);
    *walked += text.length - offset;
    return offset;
}

static Value slice_text(Heap *heap, Value text, double from, double to)
{
    size_t walked = 0;
    size_t start = offset_of(text, from, &walked);
    size_t end = offset_of(text, to, &walked);
    if (!heap_spend(heap, walked / BYTES_PER_STEP))
        return FAILURE;
    return end > start ? make_string(text.as.string + start, end - start) : STRING_OF("");
}

Value op_slice(Context *context, const Node *node)
{
    Value whole = arg(context, node, 0);
    Value from = failed(whole) ? whole : finite_arg(context, node, 1);
    if (failed(from))
        return from;
    Value to = node->count > 2 ? finite_arg(context, node, 2) : make_number(whole.length);
    if (failed(to))
        return to;
    return placed(node, (whole.type == ARREXP_STRING ? slice_text : slice_array)(
                            &context->heap, whole, from.as.number, to.as.number));
}

static bool measures_slot(Call *call)
{
    return call->node->args[0].opcode == OP_SLOT;
}

static bool build_length(Call *call)
{
    return call_rest(call) && (measures_slot(call) || plan_total(call));
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "length", .arguments = "text-or-array", .summary = "How many code points or items",
     .min_args = 1, .max_args = 1, .takes = "q", .gives = TYPE_NUMBER,
     .opcode = OP_LENGTH, .build = build_length,
     .variants = VARIANTS({.opcode = OP_LENGTH_SLOT, .fast_path = true, .fits = measures_slot},
                          {.opcode = OP_LENGTH_PASS, .fast_path = true, .fits = is_planned})},
    {.name = "slice", .arguments = "text-or-array start [end]",
     .summary = "The part from start to before end; negatives count from the end",
     .min_args = 2, .max_args = 3, .takes = "qnn", .gives = TYPE_STRING | TYPE_ARRAY,
     .flags = SLOW, .opcode = OP_SLICE},
};
/* clang-format on */

DEFINE_FAMILY(sequence_family, rows);
