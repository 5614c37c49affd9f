/* Evaluating records on one thread, and collecting what is to be written. */
#ifndef CLI_RUNNER_H
#define CLI_RUNNER_H

#include "cli/report.h"

typedef struct Runner {
    const Expression *expression;
    const DataFile *file;
    arrexp_context *context;
    Text out;
    size_t most_held; /* bytes of that, after which it waits to write them */
    bool silent;      /* the program prints, which stands in for its result */
    bool several;     /* it has more formulas than one */
    bool line_open;   /* what it printed last did not end a line */
    bool stopped;     /* nothing more can be written */
    /* Waits until all earlier records' output is written; false if the stream has stopped. */
    bool (*await_turn)(struct Runner *runner);
} Runner;

/* For the calling thread. A failure is not reported. It needs runner_free() in any case. */
bool runner_start(Runner *runner, const Expression *expression, const DataFile *file);
void runner_free(Runner *runner);

/* Evaluates a record, whose text is NULL if there is no data. A failure is reported. */
Status runner_run(Runner *runner, const Span *record);

Status runner_flush(Runner *runner);

/* Starts a runner, runs one record and flushes. */
Status run_one(const Expression *expression, const DataFile *file, const Span *record);

/* The library's print sink, which writes to the calling thread's runner. */
bool runner_print(const char *text, size_t length, void *user);

#endif
