/* What several families of operators use to define their functions and to evaluate arguments. */
#ifndef OPS_CORE_COMMON_H
#define OPS_CORE_COMMON_H

#include "eval/eval.h"

/* Defines an opcode's function as a call of `shared`, to which it adds some constant arguments. */
#define DEFINE_OPERATOR(name, shared, ...)         \
    Value name(Context *context, const Node *node) \
    {                                              \
        return shared(context, node, __VA_ARGS__); \
    }

/* Charges for one iteration, and evaluates the last argument with `item` in local `local`. */
INLINE Value eval_body(Context *context, const Node *node, uint32_t local, Value item)
{
    if (!charge(context, node, node->cost))
        return FAILURE;
    assert(local < context->program->local_count);
    context->locals[local] = item;
    return eval(context, &node->args[node->count - 1]);
}

/* Evaluates an argument of `try`. Returns false if it raises an error that is to be caught. */
INLINE bool eval_attempt(Context *context, const Node *attempt, Value *value)
{
    unsigned quiet = context->trace == NULL; /* a trace shows the errors that are caught */
    context->quiet += quiet;
    *value = eval(context, attempt);
    context->quiet -= quiet;
    return !failed(*value) || error_last()->kind != ARREXP_ERROR_RUNTIME;
}

#endif
