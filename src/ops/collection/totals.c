/* What each loop makes of the values that come out of a pass. loops.c has the plain forms. */
#include "ops/collection/pass.h"
#include "ops/family.h"

#include "ops/collection/loop.h"
#include "ops/math/tally.h"
#include "runtime/record.h"
#include "value/container.h"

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

static Value quantify(Context *context, const Node *node, bool decisive)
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
    return quantify(context, node, true);
}

Value op_every_pass(Context *context, const Node *node)
{
    return quantify(context, node, false);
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
static NOINLINE Value sum_rest(Pass *pass, Context *context, const Node *node, Value item,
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
            return sum_rest(&pass, context, node, item, index, total);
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

Value op_length_slot(Context *context, const Node *node)
{
    const Node *source = &node->args[0];
    Unbuilt part = {0};
    if (context->slots[source->slot].type != ARREXP_STRING && !record_peek(context, source, &part))
        return fail_here(source);
    return unbuilt_is_array(part) ? placed(source, unbuilt_length(context, part))
                                  : op_length(context, node);
}
