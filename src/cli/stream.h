/* --lines and --each: many records, on many threads, with their output in the order of the input.
 */
#ifndef CLI_STREAM_H
#define CLI_STREAM_H

#include "cli/expression.h"
#include "cli/input.h"

/* Failures are reported; the first one's status is returned. */
Status run_stream(const Expression *expression, Input *input, Layout layout);

#endif
