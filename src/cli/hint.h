/* The next step after an error, where that is an option of the command; otherwise NULL. */
#ifndef CLI_HINT_H
#define CLI_HINT_H

#include "cli/expression.h"
#include "cli/place.h"

const char *hint_for_expression(const arrexp_error *error, const Expression *expression);
const char *hint_for_record(const arrexp_error *error, Layout layout, const Span *record);

#endif
