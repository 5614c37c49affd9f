/*
 * Warnings about an expression that is valid, but is probably not what its author meant. Each
 * function returns false only if compiling must stop: warnings are denied, or memory has run out.
 */
#ifndef PASSES_WARN_H
#define PASSES_WARN_H

#include "ast/ast.h"
#include "syntax/source.h"

/*
 * Looks for the usual mistakes in the AST of one formula. If the tree is broken, it looks at what
 * came before the mistake, and the resolver's error stays set.
 */
bool warn_of_formula(const Source *source, const Ast *root, const cJSON *formula);

/* Warns if the source has no formula. */
bool warn_if_empty(const Source *source);

/* Gives a warning that a front end or an operator found. A new one is a WARNING_EXTRA. */
bool warn_at(const Source *source, const Ast *ast, WarningClass denied_by, const char *message);

#endif
