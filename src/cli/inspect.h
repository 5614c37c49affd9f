/* --check, --vars and --emit: what can be said of an expression without data. */
#ifndef CLI_INSPECT_H
#define CLI_INSPECT_H

#include "cli/expression.h"

Status run_inspection(Expression *expression);

#endif
