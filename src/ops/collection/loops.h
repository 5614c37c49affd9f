/* Helpers for the operators that evaluate their last argument, the body, once for each item. */
#ifndef OPS_COLLECTION_LOOPS_H
#define OPS_COLLECTION_LOOPS_H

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

#endif
