/* --rules and --matches: one result from the values of all the rules. */
#ifndef CLI_QUERY_RULES_H
#define CLI_QUERY_RULES_H

#include "cli/result.h"

/* Evaluates the rules for the open record. One that fails is reported, and left out. */
Status rules_take(Runner *runner, const Span *record);

#endif
