#include "engine/eval.h"

#include "base/container.h"
#include "engine/coerce.h"

Value mismatch(Context *context, const Node *argument, Value value)
{
    if (failed(value))
        return value;
    if (value.type == ARREXP_MISSING && argument->accepts & TYPE_BIT(ARREXP_NULL))
        return NULL_VALUE;
    if (argument->accepts & COERCIBLE && !is_container(value))
        return coerce_number(context, argument, value);
    return fail_type(context, argument, argument->accepts, value);
}

Value finite_arg(Context *context, const Node *node, size_t index)
{
    Value value = number_arg(context, node, index);
    if (failed(value) || is_finite(value.as.number))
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

bool settled_args(Context *context, const Node *node, Value *values)
{
    bool ok = all_args(context, node, values);
    for (uint32_t i = 0; ok && i < node->count; i++)
        ok = !failed(settle(context, &node->args[i], values[i]));
    return ok;
}

Value settle(Context *context, const Node *node, Value value)
{
    if (value.type == ARREXP_MISSING)
        return NULL_VALUE;
    if (value.type != ARREXP_STRING && !is_container(value))
        return value;
    if (!spend(context, node, value_weight(value)))
        return FAILURE;
    Value flaw = value_flaw(value);
    return flaw.type == VALUE_FLAWED ? fail_flawed(context, node, flaw) : value;
}
