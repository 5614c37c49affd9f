/* Dala's functions, for its parser. */
#ifndef SYNTAX_DALA_FUNCTIONS_H
#define SYNTAX_DALA_FUNCTIONS_H

#include "syntax/parser.h"

extern const Dialect dala_dialect;

/*
 * A name for a lowering to bind. Neither a wildcard nor a key in brackets can spell a name in
 * single quotes, so it never shadows the data.
 */
#define PRIVATE_NAME(word) "'" word "'"

#endif
