/* The command's main job: evaluating the expression against each data file. */
#ifndef CLI_EVALUATE_H
#define CLI_EVALUATE_H

#include "cli/expression.h"

Status run_evaluation(Expression *expression);

#endif
