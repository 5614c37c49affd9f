/* Short descriptions of values, for error messages and traces. */
#ifndef VALUE_SHOW_H
#define VALUE_SHOW_H

#include "base/excerpt.h"
#include "value/value.h"

/* The start of a value, with null and the booleans as a syntax spells them. */
Excerpt excerpt_value(Value value, const arrexp_syntax_info *syntax);

/* "null", "boolean", "number", "string", "array" or "object". */
const char *type_name(arrexp_type type);

#endif
