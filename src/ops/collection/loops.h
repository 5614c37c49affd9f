/* Operators that evaluate their last argument once for each item of an array. */
#ifndef OPS_COLLECTION_LOOPS_H
#define OPS_COLLECTION_LOOPS_H

#include "compile/call.h"
#include "eval/eval.h"

/* Evaluates the body once, with the loop's first name bound to `value`. */
INLINE Value loop_turn(Context *context, const Node *node, Value value)
{
    if (!spend(context, node, node->cost))
        return FAILURE;
    assert(node->local < context->program->local_count);
    context->locals[node->local] = value;
    return eval(context, &node->args[node->count - 1]);
}

/* Compiles the arguments "array name body". */
static inline bool build_loop(Call *call)
{
    const Node *name = call_expression(call) ? call_name(call) : NULL;
    return name && call_bind(call, name) && call_loop_key(call);
}

#endif
