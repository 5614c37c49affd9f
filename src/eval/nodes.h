/*
 * The functions of the nodes that are not built-in operators: constants, paths, traces and calls of
 * custom functions. program/node.h lists them.
 */
#ifndef EVAL_NODES_H
#define EVAL_NODES_H

#include "program/context.h"
#include "program/operator.h"
#include "value/container.h"

COMPILER_OPCODES(OPCODE_DECLARATION)

/* Whether a node reads a path, and fails if there is nothing there. */
bool reads_path(const Node *node);

/* Evaluates such a node, but gives MISSING if there is nothing there. */
Value read_path(Context *context, const Node *node);

/* OP_BROKEN's table. */
typedef struct {
    const char *message;
    const char *pointer;
    Position position;
} BuildError;

/* Checks and copies a value from the host. The copy lasts until the evaluation ends. */
Value host_keep(Context *context, Value value);

#endif
