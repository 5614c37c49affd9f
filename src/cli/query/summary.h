/* --count, --aggregate and --group-by: one summary of the results of all the files. */
#ifndef CLI_QUERY_SUMMARY_H
#define CLI_QUERY_SUMMARY_H

#include "cli/result.h"

/* Has a result added to the totals, under its record's group. A stream adds it in its turn. */
Status summary_take(Runner *runner, const Span *record, arrexp_value value);

/* Adds what summary_take() sent to a stream's `on_result`. A failure is reported. */
Status summary_receive(Expression *expression, const DataFile *file, const arrexp_result *result);

/* Writes the count or the totals, if either was asked for. */
Status summary_write(Expression *expression);

#endif
