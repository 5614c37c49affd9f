/* Makes the program of a run from its expression, or its rules, and its --where and --group-by. */
#ifndef CLI_QUERY_PREPARE_H
#define CLI_QUERY_PREPARE_H

#include "cli/expression.h"

/* Whether the run has several expressions, and so its program is a rule set. */
static inline bool has_parts(const Options *options)
{
    return options->rules || options->where || options->group_by;
}

/* Compiles with `flags` added, and makes the totals. Warnings and a failure are reported. */
Status prepare_expression(Expression *expression, unsigned flags);

#endif
