/* What Dala's parser needs to lower its functions and its operators. */
#ifndef SYNTAX_DALA_FUNCTIONS_H
#define SYNTAX_DALA_FUNCTIONS_H

#include "syntax/parser.h"

extern const Dialect dala_dialect;

/*
 * A name for a lowering to bind. Neither a wildcard nor a key in brackets can spell one in quotes,
 * so it never hides the data.
 */
#define PRIVATE_NAME(word) "'" word "'"

#endif
