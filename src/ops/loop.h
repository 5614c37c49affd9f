/* Operators that evaluate their last argument once for each item of an array. */
#ifndef OPS_LOOP_H
#define OPS_LOOP_H

#include "engine/call.h"
#include "engine/eval.h"

/* One turn, with the first name bound to `value`. */
INLINE Value loop_turn(Context *context, const Node *node, Value value)
{
    if (!spend(context, node, node->cost))
        return FAILURE;
    context->locals[node->local] = value;
    return eval(context, &node->args[node->count - 1]);
}

/* For "array name body". */
static inline bool build_loop(Call *call)
{
    const Node *name = call_expression(call) ? call_name(call) : NULL;
    return name && call_bind(call, name) && call_loop_body(call);
}

#endif
