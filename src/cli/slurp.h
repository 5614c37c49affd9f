/* --slurp: the records of all the files become one array, which is evaluated once. */
#ifndef CLI_SLURP_H
#define CLI_SLURP_H

#include "cli/expression.h"

typedef Status Evaluation(Expression *expression);

/* The expression has been compiled. `run` is the ordinary run, which gathers the records. */
Status run_slurp(Expression *expression, Evaluation *run);

#endif
