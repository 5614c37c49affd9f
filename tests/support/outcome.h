/* Records the results of compiling and evaluating, so that they can be compared and shown. */
#ifndef SUPPORT_OUTCOME_H
#define SUPPORT_OUTCOME_H

#include "support/text.h"

#include <arrexp/arrexp.h>

/* A value or an error. */
typedef struct {
    arrexp_error_kind kind;
    arrexp_cause cause;
    Text text; /* the value as JSON, or the message */
    Text pointer;
    size_t line, column;
} Result;

/* One result for each formula, or one error if there was no program. */
typedef struct {
    Result *results;
    size_t count;
    Text printed;
} Outcome;

/* What two errors must have in common. Each level includes those before it. */
typedef enum {
    SAME_KIND,
    SAME_POINTER,
    SAME_PLACE,
    SAME_MESSAGE
} Likeness;

/* "parse", "build" and so on; NULL past the last. */
const char *kind_name(arrexp_error_kind kind);

Result *outcome_add(Outcome *outcome);

/* Adds the thread's last error. Dies if that is not what the header promises of every error. */
void outcome_add_error(Outcome *outcome);

/* Like outcome_add_error(), but the caller decides whether an empty message is allowed. */
Result *outcome_add_any_error(Outcome *outcome);

bool outcome_has(const Outcome *outcome, arrexp_error_kind kind);
bool outcomes_agree(const Outcome *a, const Outcome *b, Likeness likeness);

/* Adds a line in the notation of fixtures. */
void outcome_describe(Text *out, const char *title, const Outcome *outcome);

void outcome_free(Outcome *outcome);

#endif
