/*
 * Turns the AST into nodes for the evaluator. Paths in the data become slots, each call is charged
 * its steps and specialised to the variant that fits it, and constants are folded.
 */
#ifndef COMPILE_COMPILE_H
#define COMPILE_COMPILE_H

#include "compile/compiler.h"

/* `accepts` is what the node's parent takes there. */
bool compile_expression(Compiler *compiler, Node *node, const Ast *ast, Types accepts);

/* Puts a node inside an OP_TRACE or OP_FINISH node. */
bool compile_wrap(Compiler *compiler, Node *node, Opcode opcode);

#endif
