/* The operators that go through an array. */
#include "ops/collection/loops.h"
#include "ops/family.h"

#include "ops/collection/fusion.h"
#include "ops/filled.h"
#include "value/container.h"
#include "value/sum.h"

/* With `mapping`, keeps the body's values; otherwise, the items for which it is truthy. */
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

Value op_map(Context *context, const Node *node)
{
    return collect(context, node, true);
}

Value op_filter(Context *context, const Node *node)
{
    return collect(context, node, false);
}

/* Stops at the first item whose truth is `decisive`, which is then the answer. */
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

Value op_some(Context *context, const Node *node)
{
    return quantify(context, node, true);
}

Value op_every(Context *context, const Node *node)
{
    return quantify(context, node, false);
}

Value op_reduce(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    Value total = failed(array) ? array : eval(context, &node->args[1]);
    for (uint32_t i = 0; !failed(total) && i < array.length; i++) {
        context->locals[node->local + 1] = array.as.items[i];
        total = loop_turn(context, node, total);
    }
    return total;
}

static bool sum_add(Context *context, const Node *node, Tally *tally, Value item, size_t index)
{
    if (!is_number(item))
        return !failed(fail_item(context, &node->args[0], "numbers", index, item));
    double operands[] = {tally->nearest, nearest_double(item)};
    tally_add(tally, item);
    return is_finite(tally->nearest) ||
           !failed(fail_not_finite(context, node, tally->nearest, operands, 2));
}

/* Adds the items from `index` on to the total of those before. */
static COLD Value sum_rest(Context *context, const Node *node, Value array, uint32_t index,
                           double total)
{
    Tally tally = tally_start(make_number(total));
    for (; index < array.length; index++) {
        if (!sum_add(context, node, &tally, array.as.items[index], index))
            return FAILURE;
    }
    return tally_total(&tally);
}

Value op_sum(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    if (failed(array) || !spend(context, node, array.length))
        return FAILURE;
    double total = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (UNLIKELY(item.type != ARREXP_NUMBER) || !needs_no_tally(total + item.as.number))
            return sum_rest(context, node, array, i, total);
        total += item.as.number;
    }
    return make_number(total);
}

static bool build_pass(Call *call, LoopKind kind)
{
    const Node *name = call_expression(call) ? call_name(call) : NULL;
    return name && plan_loop(call, name, kind);
}

static bool build_map(Call *call)
{
    return build_pass(call, LOOP_MAPS);
}

static bool build_filter(Call *call)
{
    return build_pass(call, LOOP_FILTERS);
}

static bool build_quantifier(Call *call)
{
    return build_pass(call, LOOP_TOTALS);
}

static bool build_reduce(Call *call)
{
    const Node *array = call_expression(call);
    const Node *total = array && call_expression(call) ? call_name(call) : NULL;
    const Node *item = total ? call_name(call) : NULL;
    if (item && same_text(item->constant, total->constant))
        return call_refuse(call, item, "a name other than the total's", item->constant);
    if (!item || !call_bind(call, total))
        return false;
    /*
     * A growing string stays at the heap's end only if no item is built between the turns, and a
     * pass cannot carry a lenient undefined.
     */
    if (is_number(literal_arg(call->node, 1)) && !call->compiler->program->lenient)
        return plan_loop(call, item, LOOP_TOTALS);
    return call_bind(call, item) && call_loop_body(call);
}

static bool build_sum(Call *call)
{
    return call_rest(call) && plan_total(call);
}

#define PASS(pass) VARIANTS({.opcode = (pass), .fast_path = true, .fits = is_planned})

INLINE bool is_item(Value value)
{
    return LIKELY(value.type != ARREXP_MISSING && !failed(value));
}

Value op_collect_pass(Context *context, const Node *node)
{
    Pass pass;
    if (!pass_open(&pass, context, node))
        return FAILURE;
    Value length = unbuilt_length(context, pass.array);
    Value *kept = failed(length) ? NULL : array_new(&context->heap, (uint64_t)length.as.number);
    if (!kept)
        return pass_finish(&pass, context, fail_here(node));
    pass.mark = heap_mark(&context->heap);
    size_t count = 0;
    Value value;
    while (is_item(value = pass_next(&pass, context, true))) {
        pass_keep(&pass, value);
        kept[count++] = value;
    }
    if (failed(value))
        return pass_close(&pass, context, value);
    return pass_finish(&pass, context, placed(node, array_seal(&context->heap, kept, count)));
}

static Value quantify_pass(Context *context, const Node *node, bool decisive)
{
    Pass pass;
    if (!pass_open(&pass, context, node))
        return FAILURE;
    Value value;
    while (is_item(value = pass_next(&pass, context, false))) {
        if (is_truthy(value) == decisive) {
            pass.count--;
            return pass_close(&pass, context, make_boolean(decisive));
        }
    }
    return failed(value) ? pass_close(&pass, context, value)
                         : pass_finish(&pass, context, make_boolean(!decisive));
}

Value op_some_pass(Context *context, const Node *node)
{
    return quantify_pass(context, node, true);
}

Value op_every_pass(Context *context, const Node *node)
{
    return quantify_pass(context, node, false);
}

Value op_reduce_pass(Context *context, const Node *node)
{
    Pass pass;
    if (!pass_open(&pass, context, node))
        return FAILURE;
    /* An earlier stage gave this local's number to its item, which is in slots, so it is free. */
    Value *total = &context->locals[pass.plan->local];
    *total = node->args[1].constant;
    Value value;
    while (is_item(value = pass_next(&pass, context, false))) {
        pass_keep(&pass, value);
        *total = value;
    }
    return failed(value) ? pass_close(&pass, context, value) : pass_finish(&pass, context, *total);
}

/* Adds `item`, which is number `index`, and all after it to the total of those before. */
static NOINLINE Value sum_rest_of_pass(Pass *pass, Context *context, const Node *node, Value item,
                                       size_t index, double total)
{
    Tally tally = tally_start(make_number(total));
    for (; is_item(item); item = pass_next(pass, context, true), index++) {
        if (!spend(context, node, 1) || !sum_add(context, node, &tally, item, index))
            return pass_close(pass, context, FAILURE);
    }
    return failed(item) ? pass_close(pass, context, item)
                        : pass_finish(pass, context, tally_total(&tally));
}

Value op_sum_pass(Context *context, const Node *node)
{
    Pass pass;
    if (!pass_open(&pass, context, node))
        return FAILURE;
    double total = 0;
    for (size_t index = 0;; index++) {
        Value item = pass_next(&pass, context, true);
        if (item.type == ARREXP_MISSING)
            return pass_finish(&pass, context, make_number(total));
        if (UNLIKELY(item.type != ARREXP_NUMBER) || !needs_no_tally(total + item.as.number) ||
            UNLIKELY(!context->heap.left.steps))
            return sum_rest_of_pass(&pass, context, node, item, index, total);
        context->heap.left.steps--;
        total += item.as.number;
    }
}

Value op_length_pass(Context *context, const Node *node)
{
    Pass pass;
    if (!pass_open(&pass, context, node))
        return FAILURE;
    double count = 0;
    Value value;
    while (is_item(value = pass_next(&pass, context, false)))
        count++;
    return failed(value) ? pass_close(&pass, context, value)
                         : pass_finish(&pass, context, make_number(count));
}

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

/* clang-format off */
static const Operator rows[] = {
    {.name = "map", .arguments = "array name body", .summary = "The body's value for each item",
     .min_args = 3, .max_args = 3, .takes = "a", .gives = TYPE_ARRAY,
     .opcode = OP_MAP, .build = build_map, .variants = PASS(OP_COLLECT_PASS)},
    {.name = "filter", .arguments = "array name body",
     .summary = "The items for which the body is truthy",
     .min_args = 3, .max_args = 3, .takes = "a", .gives = TYPE_ARRAY,
     .opcode = OP_FILTER, .build = build_filter, .variants = PASS(OP_COLLECT_PASS)},
    {.name = "some", .arguments = "array name body",
     .summary = "Whether the body is truthy for some item",
     .min_args = 3, .max_args = 3, .takes = "a", .gives = TYPE_BOOLEAN,
     .opcode = OP_SOME, .build = build_quantifier, .variants = PASS(OP_SOME_PASS)},
    {.name = "every", .arguments = "array name body",
     .summary = "Whether the body is truthy for every item",
     .min_args = 3, .max_args = 3, .takes = "a", .gives = TYPE_BOOLEAN,
     .opcode = OP_EVERY, .build = build_quantifier, .variants = PASS(OP_EVERY_PASS)},
    {.name = "reduce", .arguments = "array start total-name item-name body",
     .summary = "A total that the body updates for each item",
     .min_args = 5, .max_args = 5, .takes = "a", .gives = ANY_VALUE,
     .opcode = OP_REDUCE, .build = build_reduce, .variants = PASS(OP_REDUCE_PASS)},
    {.name = "sum", .arguments = "array", .summary = "Adds an array of numbers",
     .min_args = 1, .max_args = 1, .takes = "a", .gives = TYPE_NUMBER,
     .opcode = OP_SUM, .build = build_sum, .variants = PASS(OP_SUM_PASS)},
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
};
/* clang-format on */

DEFINE_FAMILY(loops_family, rows);
