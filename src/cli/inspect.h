/* --check, --vars and --emit: the modes that look at an expression without any data. */
#ifndef CLI_INSPECT_H
#define CLI_INSPECT_H

#include "cli/expression.h"

Status run_inspection(Expression *expression);

#endif
