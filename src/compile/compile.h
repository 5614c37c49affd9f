/*
 * The compiler checks a tree once, turns names into opcodes and wildcards into slots, and folds
 * constants. What fails here returns false or NULL, with the error set and placed.
 */
#ifndef COMPILE_COMPILE_H
#define COMPILE_COMPILE_H

#include "compile/scope.h"
#include "eval/nodes.h"
#include "program/context.h"
#include "syntax/source.h"

typedef struct {
    Program *program;
    const OperatorTable *operators;
    const Source *source;
    const Program *checked; /* the same source without tracing, if that had to be checked first */
    Position position;      /* of the last node compiled */
    uint64_t cost;          /* steps so far, for the formula or the loop body being compiled */
    Buffer formulas;        /* each Formula so far */
    Scope scope;
    unsigned guarded;    /* above 0, a `try` will catch what fails */
    uint32_t item_level; /* how many loops with slots are around the expression */
    const char *item;    /* as in Origin */
    uint32_t projection_count;
    uint64_t unfolded; /* how many calls so far have an effect, or might have */
    size_t rule;       /* as in arrexp_error */
    Table narrowed;    /* copies of the host's constants that have no wide integers, by name */
    Context folder;
    Budget fold_used; /* by the sources before this one */
} Compiler;

/* An origin for the next node of the text. */
Origin *compile_origin(Compiler *compiler, const cJSON *tree, const Origin *parent, uint32_t index);

bool compile_expression(Compiler *compiler, Node *node, const cJSON *tree, Origin *origin);
bool compile_call(Compiler *compiler, Node *node, const cJSON *tree, Origin *origin);
bool compile_wildcard(Compiler *compiler, Node *node, Origin *origin, Value text);

/* Makes the node a constant, taking the tree as plain JSON. */
bool compile_literal(Compiler *compiler, Node *node, const cJSON *tree);

/* Makes the node read a field, which may be NULL after a failure to add it. */
bool compile_slot(Compiler *compiler, Node *node, Opcode opcode, Field *field);

/* Room for the keys of a path, which the caller fills in. */
Path *compile_new_path(Compiler *compiler, const Origin *origin, size_t count);

/* Makes the node read a path, which starts from a bound name or else from the data. */
bool compile_path(Compiler *compiler, Node *node, Path *path);

/* The same for a path that starts from a bound name; with no path, for the name alone. */
bool compile_bound_path(Compiler *compiler, Node *node, uint32_t local, Path *path);

/* Puts the node inside an OP_TRACE or OP_FINISH node. */
bool compile_wrap(Compiler *compiler, Node *node, Opcode opcode);

/* Sets a build error. */
COLD bool compile_fail(const Origin *origin, const char *format, ...) PRINTF(2);

/* Places the error that is set. */
COLD bool compile_failed(const Origin *origin);

/* Whether a runtime error that is certain to happen here should be a build error. */
INLINE bool compile_is_checking(const Compiler *compiler)
{
    return compiler->source->options->flags & ARREXP_CHECK && !compiler->guarded;
}

/* Makes the runtime error that was just raised in `folder` a build error. Returns false. */
bool compile_promote_error(void);

/* Gives `folder` its budget for the next source. */
void fold_start(Compiler *compiler);

/* Called after a failure in `folder`. Returns whether compiling may go on. */
bool fold_survives(Compiler *compiler);

/* Replaces a call of constants, which costs `cost` steps, with its value if it has one. */
bool fold_call(Call *call, uint64_t cost);

/* Gives a call whose arguments are compiled the variant that fits it, if there is one. */
void tune_call(Call *call);

#endif
