/* Does with each record what the options ask: selects it, and outputs or totals its values. */
#ifndef CLI_RUNNER_H
#define CLI_RUNNER_H

#include "cli/result.h"

/* Each thread makes its own. */
Runner runner_make(Expression *expression, const DataFile *file, arrexp_context *context,
                   Sink *sink);

/* Adds the runner's count to the run's, and releases what it holds. */
void runner_finish(Runner *runner);

Status runner_take_fully(Runner *runner, const char *text, size_t length, arrexp_value value);

/*
 * Takes one value of a record, or a record that a program of several parts has opened. A failure is
 * reported. The text is NULL if there is no data.
 */
static inline Status runner_take(Runner *runner, const char *text, size_t length,
                                 arrexp_value value)
{
    if (runner->plain && !runner->sink->warning_count && result_add_line(runner, value))
        return sink_flush_if_full(runner->sink);
    return runner_take_fully(runner, text, length, value);
}

/* A record's formulas share its limits, so once one has passed a limit the rest would fail too. */
static inline bool ends_record(Status status)
{
    return status == STATUS_LIMIT;
}

/* Evaluates a record that is not part of a stream, and writes its results. */
Status run_one(Expression *expression, const DataFile *file, const char *text, size_t length);

#endif
