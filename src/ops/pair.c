#include "ops/pair.h"

/* SIDE_COUNT for a constant that is no number, which is the general form's business. */
static Side side_of(const Node *argument)
{
    if (is_constant(argument))
        return argument->constant.type == ARREXP_NUMBER ? SIDE_NUMBER : SIDE_COUNT;
    return argument->opcode == OP_SLOT ? SIDE_SLOT : SIDE_OTHER;
}

bool build_pair(Call *call)
{
    if (!call_rest(call))
        return false;
    if (call->node->count != 2 || !call_may_tune(call))
        return true;
    Side left = side_of(&call->node->args[0]);
    Side right = side_of(&call->node->args[1]);
    if (left != SIDE_COUNT && right != SIDE_COUNT)
        call_use_variant(call, 1 + SIDE_COUNT * left + right);
    return true;
}
