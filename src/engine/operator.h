/* The operator table. Dispatch, checking, listing and completion all come from an operator's row.
 */
#ifndef ENGINE_OPERATOR_H
#define ENGINE_OPERATOR_H

#include "engine/node.h"
#include "syntax/arity.h"

typedef arrexp_context Context;
typedef struct Call Call;

typedef Value Run(Context *context, const Node *node);

enum {
    COERCES = 1,  /* one of JavaScript's: when lenient, it converts scalars to numbers */
    UNFOLDED = 2, /* never evaluated at compile time */
    SLOW = 4,     /* costs several steps */
    SETTLED = 8,  /* gives only scalars that are paid for, which need no settle() */
};

typedef struct {
    const char *name; /* NULL for a variant of the named row above it, whose `build` picks it */
    Run *run;         /* NULL if `build` always makes the call another kind of node */
    uint32_t min_args, max_args;
    /*
     * A letter for each argument: b boolean, n number, s string, a array, o object, x anything,
     * v scalar, c number or string, q string or array. The letters after a '*' repeat.
     */
    const char *takes;
    unsigned flags;
    /* Compiles the arguments, if they are not all plain expressions or the call can be tuned. */
    bool (*build)(Call *call);
    const char *arguments;
    const char *summary;
} Operator;

/* clang-format off */
#define END_OF_FAMILY {.name = NULL, .run = NULL}
/* clang-format on */

extern const Operator core_operators[];

/* Ending in NULL. ops/table.c lists them. */
extern const Operator *const operator_families[];

enum {
    MOST_OPCODES = 512
};

/* Each row's `run`, by opcode. */
extern HIDDEN Run *dispatch_table[MOST_OPCODES];

/* Numbers the rows of all families, the first time it is called. All below needs that done. */
void operators_prepare(void);

const Operator *operator_of(Opcode opcode);

/* The next opcode that has a name, starting from 0; 0 after the last. */
Opcode operator_next(Opcode opcode);

/* 0 if there is none. */
Opcode operator_named(const char *name);

/* The types that `takes` allows for an argument, counted from 0. */
Types operator_accepts(const char *takes, uint32_t index);

#endif
