/* Compiling one call. An operator's `build` function takes its arguments in turn with these. */
#ifndef ENGINE_CALL_H
#define ENGINE_CALL_H

#include "engine/compile.h"

struct Call {
    Compiler *compiler;
    Node *node;
    const Operator *row;
    const cJSON *next; /* the next argument */
    uint32_t index;    /* and its place in node->args */
};

/* Each compiles the next argument and returns its node. */
Node *call_expression(Call *call);
Node *call_literal(Call *call);
Node *call_name(Call *call); /* a string that can be bound */

/* Compiles all that are left as expressions. */
bool call_rest(Call *call);

/* Requires an odd or an even number of arguments. */
bool call_parity(const Call *call, bool odd);

/* "'operator' needs NEEDS as argument N, but got VALUE", as a build error about a literal. */
COLD bool call_refuse(Call *call, const Node *argument, const char *needs, Value got);

/* Binds a name from call_name() until the end of the call. The first becomes node->local. */
bool call_bind(Call *call, const Node *name);

/* Compiles the next argument as a loop's body, whose steps are paid at each turn. */
bool call_loop_body(Call *call);

/* Compiles the next argument as one of several, of which only the `dearest` is paid for. */
Node *call_branch(Call *call, uint64_t *dearest);

/* Zeroed room for what the operator prepares, which becomes node->table. */
void *call_table(Call *call, size_t size);

/* Makes the call a constant. */
INLINE bool call_yield(Call *call, Value value)
{
    call->node->opcode = OP_CONSTANT;
    call->node->constant = value;
    return true;
}

/* Switches to the variant that is so many rows below the named one. */
INLINE void call_use_variant(Call *call, unsigned variant)
{
    call->node->opcode = (Opcode)(call->node->opcode + variant);
}

/* Whether a variant may rely on the kinds of its arguments; tracing wraps them. */
INLINE bool call_may_tune(const Call *call)
{
    return !call->compiler->program->options.trace;
}

#endif
