/* The text that `substitute` puts in place of a match: \0 to \9 are groups, and \\ a backslash. */
#ifndef OPS_PATTERN_REPLACEMENT_H
#define OPS_PATTERN_REPLACEMENT_H

#include "compile/call.h"
#include "ops/pattern/search.h"
#include "runtime/context.h"

/* Fails, blaming the argument, on any other escape or on a group that the pattern lacks. */
bool replacement_check(Context *context, const Node *argument, Value replacement,
                       uint32_t group_count);

/* Warns of an argument that is written with JavaScript's $1 or $&, as warn_at() does. */
bool replacement_warn(Compiler *compiler, const Node *argument, uint32_t group_count);

/* The search's text with every match replaced. The replacement must have passed the check. */
Value replace_matches(PatternSearch *search, Value replacement);

#endif
