/* Helpers for the operators that evaluate their last argument, the body, once for each item. */
#ifndef OPS_COLLECTION_LOOPS_H
#define OPS_COLLECTION_LOOPS_H

#include "compile/call.h"
#include "eval/eval.h"

/* Charges for one iteration, and evaluates the body with `item` in local number `local`. */
INLINE Value eval_body(Context *context, const Node *node, uint32_t local, Value item)
{
    if (!spend(context, node, node->cost))
        return FAILURE;
    assert(local < context->program->local_count);
    context->locals[local] = item;
    return eval(context, &node->args[node->count - 1]);
}

/* Compiles the arguments "array name body". */
static inline bool build_loop(Call *call)
{
    const Node *name = call_expression(call) ? call_name(call) : NULL;
    return name && call_bind(call, name) && call_loop_key(call);
}

#endif
