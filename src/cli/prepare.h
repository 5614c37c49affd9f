/* Compiles the expression, with --where and --group-by, into a query, and checks it. */
#ifndef CLI_PREPARE_H
#define CLI_PREPARE_H

#include "cli/expression.h"

/* `flags` are added to those that the options imply. Reports any warnings, and a failure. */
Status prepare_expression(Expression *expression, unsigned flags);

/* For the REPL: keeps the warnings in the sink, and leaves a failure in arrexp_last_error(). */
bool prepare_quietly(Expression *expression, unsigned flags);

/* Runs --check, --vars or --emit, which need no data. */
Status inspect_expression(Expression *expression);

#endif
