/* The resolver's errors for a name that it cannot find, each with a guess at what was meant. */
#ifndef PASSES_UNKNOWN_H
#define PASSES_UNKNOWN_H

#include "passes/scope.h"
#include "program/operator.h"
#include "syntax/source.h"

/* Each of these returns false. `tree` is what the front end made of the node. */
COLD bool refuse_operator(const OperatorTable *operators, const arrexp_options *options,
                          const Ast *call, const cJSON *tree);
COLD bool refuse_object(const OperatorTable *operators, const Ast *object, const cJSON *tree);
COLD bool refuse_option(const Ast *option, const char *key);
COLD bool refuse_unbound(const Syntax *syntax, const Scope *scope, const Ast *name);

#endif
