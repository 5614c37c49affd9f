/*
 * What an operator sees of the compiler. Once the arguments of a call are compiled, its `build`
 * function may check the literal ones and prepare whatever makes the call faster, such as a hash
 * table of labels or a compiled regex. Then each variant's `fits` function is asked in turn.
 *
 * What fails here returns false or NULL, with the error set and placed.
 */
#ifndef COMPILE_CALL_H
#define COMPILE_CALL_H

#include "program/context.h"
#include "syntax/source.h"

struct Call {
    Node *node; /* its `args` have one node for each option, and none for ROLE_OVERLOAD */
    const Source *source;
    Arena *arena;     /* the program's */
    Context *context; /* for evaluating constants now, within the budget of constant folding */
    bool lenient;
    bool traced;
    bool caught;   /* a `try` around it will catch its runtime errors */
    bool checking; /* a runtime error that is certain here is to be a build error */
    bool foldable; /* false if it binds a name or reads the data itself */
    bool fused;    /* its table is a LoopPlan: see compile/fusion.h */
    struct Compiler *compiler;
};

/* Zeroed room for what the operator prepares, which becomes node->table. */
void *call_table(Call *call, size_t size);

/* Has something else destroyed with the program. If this fails, it is destroyed at once. */
bool call_own(Call *call, void *thing, void (*destroy)(void *thing));

/* Adds to the steps that each evaluation of the call is charged. */
void call_charge(Call *call, uint64_t steps);

/* The field for one key of the data, which the scanner will then look for; or for MISSING, all. */
Field *call_field(Call *call, Value key);

/* Makes a node of the operator's own that reads such a field, and gives null if it is absent. */
bool call_read_field(Call *call, Node *reader, Value key);

/* "'operator' needs NEEDS as argument N, but got VALUE", as a build error. */
COLD bool call_refuse(const Call *call, const Node *argument, const char *needs, Value got);

/*
 * Call one of these after a failure in `context`. The first makes it a build error. The second
 * returns whether compiling may go on, and leave the call to fail if it is ever reached.
 */
COLD bool call_fail_now(void);
bool call_may_fail_later(Call *call);

/* Makes the call a constant. */
INLINE bool call_yield(Call *call, Value value)
{
    call->node->opcode = OP_CONSTANT;
    call->node->constant = value;
    return true;
}

/* Whether a constant was written as one. A mistake in one that was folded waits to be reached. */
INLINE bool is_literal(const Node *constant)
{
    return constant->ast->kind != AST_CALL;
}

#endif
