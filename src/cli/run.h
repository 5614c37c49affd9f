/* The command's main job: running the query over each data file. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "cli/expression.h"
#include "cli/input/input.h"

/* Compiles the expression and runs it. Reports each failure, and returns the status of the first.
 */
Status run_expression(Expression *expression);

/* Runs a compiled expression on a record that is not in a stream. NULL text means no data. */
Status run_record(Expression *expression, const DataFile *file, const char *text, size_t length);

#endif
