#include "eval/eval.h"

#include "value/coerce.h"
#include "value/container.h"

enum {
    FEW_PARTS = 1 << 16 /* a result may have this many values, however low the memory limit */
};

static bool charge_reading(Context *context, const Node *node, Value value)
{
    enum {
        READING_STEPS = 8
    };
    return value.type != ARREXP_STRING ||
           charge(context, node, (uint64_t)value.length + READING_STEPS);
}

Value coerce_number(Context *context, const Node *node, Value value)
{
    return charge_reading(context, node, value) ? js_number(value, context->program->numbers)
                                                : FAILURE;
}

Value coerce_prefix(Context *context, const Node *node, Value text)
{
    return charge_reading(context, node, text) ? js_parse_float(text) : FAILURE;
}

Value mismatch(Context *context, const Node *argument, Value value)
{
    if (failed(value))
        return value;
    if (value.type == ARREXP_MISSING && argument->accepts & TYPE_NULL)
        return NULL_VALUE;
    if (is_int64(value) && argument->accepts & TYPE_NUMBER)
        return make_number(nearest_double(value));
    const Conversions *conversions = ast_call(argument->ast)->callee->conversions;
    if (conversions && conversions->convert)
        return conversions->convert(context, argument, value);
    if (argument->accepts & COERCIBLE && !is_container(value))
        return coerce_number(context, argument, value);
    return fail_type(context, argument, argument->accepts, value);
}

Value finite_arg(Context *context, const Node *node, size_t index)
{
    Value value = arg(context, node, index);
    if (failed(value) || is_int64(value) || is_finite(value.as.number))
        return value;
    return fail_argument(context, &node->args[index], "a finite number", value);
}

bool all_args(Context *context, const Node *node, Value *values)
{
    for (uint32_t i = 0; i < node->count; i++) {
        values[i] = arg(context, node, i);
        if (failed(values[i]))
            return false;
    }
    return true;
}

bool finished_args(Context *context, const Node *node, Value *values)
{
    bool ok = all_args(context, node, values);
    for (uint32_t i = 0; ok && i < node->count; i++)
        ok = !failed(finish_value(context, &node->args[i], values[i]));
    return ok;
}

Value finish_value(Context *context, const Node *node, Value value)
{
    if (value.type == ARREXP_MISSING)
        return NULL_VALUE;
    if (value.type != ARREXP_STRING && !is_container(value))
        return value;
    if (!charge(context, node, value_weight(value)))
        return FAILURE;
    /* A host may copy each value, as arrexp_to_tree() does, and each takes two bytes as JSON. */
    uint32_t parts = value_parts(value);
    if (parts > FEW_PARTS && parts > context->heap.limits.memory / 2) {
        heap_out_of_budget(&context->heap, SIZE_MAX);
        return fail_here(node);
    }
    Value flaw = value_flaw(value);
    return flaw.type == VALUE_FLAWED ? fail_flawed(context, node, flaw) : value;
}
