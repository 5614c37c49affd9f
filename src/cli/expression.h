/* The expression: its text, and the program compiled from it. */
#ifndef CLI_EXPRESSION_H
#define CLI_EXPRESSION_H

#include "cli/options.h"
#include "cli/query/parts.h"
#include "cli/sink.h"

typedef struct {
    const Options *options;
    const char *name;
    const char *encoding; /* of its file; NULL for UTF-8 */
    Text text;
    Parts parts;
    arrexp_program *program;
    bool
        prints_results; /* the main expression prints its own output, so its values are not shown */
    Sink sink; /* where the program prints outside a stream, whose workers each have their own */
    _Atomic uint64_t truthy; /* with --count, the results of the runners that have finished */

    /* In a stream, only the worker whose turn it is may use these. */
    bool warned_of_data;
    arrexp_totals *totals; /* with --aggregate */
    bool totals_lost;      /* they have run out of memory, which ends the run */
} Expression;

/* Takes the text from -e or from the file. Call expression_free() even after a failure. */
Status expression_read(Expression *expression, const Options *options);

/* The library's options for compiling the expression, with `flags` added. */
arrexp_options expression_settings(Expression *expression, unsigned flags);

/* Compiles the text alone. Does not report a failure, which is left in arrexp_last_error(). */
bool expression_compile(Expression *expression, unsigned flags);

void expression_free(Expression *expression);

#endif
