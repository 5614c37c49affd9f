/*
 * The compiler checks a tree once, turns names into opcodes and wildcards into slots, and folds
 * constants. What fails here returns false or NULL, with the error set and placed.
 */
#ifndef ENGINE_COMPILE_H
#define ENGINE_COMPILE_H

#include "engine/context.h"
#include "engine/scope.h"
#include "syntax/syntax.h"

typedef struct {
    Program *program;
    const Source *source;
    Position position; /* of the last node; they come in the order of the text */
    uint64_t cost;     /* steps so far, for the formula or the loop body being compiled */
    Scope scope;
    unsigned guarded; /* above 0, a `try` will catch what fails */
    Context folder;
} Compiler;

Program *compile_program(const Source *source);

/* An origin for the next node of the text. */
Origin *compile_origin(Compiler *compiler, const cJSON *tree, const Origin *parent, uint32_t index);

bool compile_expression(Compiler *compiler, Node *node, const cJSON *tree, Origin *origin);
bool compile_call(Compiler *compiler, Node *node, const cJSON *tree, Origin *origin);
bool compile_wildcard(Compiler *compiler, Node *node, Origin *origin, Value text);

/* Makes the node a constant, taking the tree as plain JSON. */
bool compile_literal(Compiler *compiler, Node *node, const cJSON *tree);

/* Makes the node read a field, which may be NULL after a failure to add it. */
bool compile_slot(Compiler *compiler, Node *node, Opcode opcode, Field *field);

/* Puts the node inside an OP_TRACE or OP_SETTLE node. */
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
bool compile_doomed(void);

void fold_start(Compiler *compiler);

/* After a failure in `folder`: whether compiling goes on. */
bool fold_survives(Compiler *compiler);

/* Replaces a call of constants, which costs `cost` steps, with its value if it has one. */
bool fold_call(Compiler *compiler, Node *node, uint64_t cost);

#endif
