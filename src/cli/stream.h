/* --lines and --each: connects a data file and standard output to one of the library's streams. */
#ifndef CLI_STREAM_H
#define CLI_STREAM_H

#include "cli/expression.h"
#include "cli/input.h"

/* Reports each failure, and returns the status of the first. */
Status run_stream(Expression *expression, Input *input, Layout layout);

#endif
