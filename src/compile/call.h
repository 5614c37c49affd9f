/* Compiling one call. An operator's `build` function takes its arguments in turn with these. */
#ifndef COMPILE_CALL_H
#define COMPILE_CALL_H

#include "compile/compile.h"

struct Call {
    Compiler *compiler;
    Node *node;
    Origin *origin;
    const Operator *row;
    const cJSON *next; /* the next argument */
    uint32_t index;    /* and its place in node->args */
    bool foldable;     /* false once it binds a name or reads the data */
    bool planned;      /* `build` has prepared it for a variant */
};

/* Each compiles the next argument and returns its node. */
Node *call_expression(Call *call);
Node *call_literal(Call *call);
Node *call_name(Call *call); /* a string that can be bound */

/* Compiles all that are left as expressions. */
bool call_rest(Call *call);

/*
 * For an operator whose first argument is a literal that picks one of several rows: makes the call
 * one of that row, and compiles the other arguments, which are then its only ones.
 */
bool call_become(Call *call, const Operator *row);

/* Requires an odd or an even number of arguments. */
bool call_parity(const Call *call, bool odd);

/* "'operator' needs NEEDS as argument N, but got VALUE", as a build error about a literal. */
COLD bool call_refuse(Call *call, const Node *argument, const char *needs, Value got);

/* Binds a name from call_name() until the end of the call. The first becomes node->local. */
bool call_bind(Call *call, const Node *name);

/* Compiles the next argument as a loop's body, whose steps are paid at each turn. */
bool call_loop_body(Call *call);

/* The same for a body that tells the items apart. */
bool call_loop_key(Call *call);

/*
 * Compiles the next argument as one of several branches. Only one of them runs, so only the
 * costliest is paid for; `costliest` holds its cost so far.
 */
Node *call_branch(Call *call, uint64_t *costliest);

/* Zeroed room for what the operator prepares, which becomes node->table. */
void *call_table(Call *call, size_t size);

/* Gives the program something else that the operator prepared. A failure destroys it at once. */
bool call_own(Call *call, void *thing, void (*destroy)(void *thing));

/* Makes the call a constant. */
INLINE bool call_yield(Call *call, Value value)
{
    call->node->opcode = OP_CONSTANT;
    call->node->constant = value;
    return true;
}

/* Whether a constant was written as one. If it was folded, a mistake in it waits to be reached. */
INLINE bool is_literal(const Node *argument)
{
    const Operator *row = argument->origin->row;
    return !row || row->opcode == OP_CONSTANT;
}

#endif
