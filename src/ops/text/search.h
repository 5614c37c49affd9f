/* What `in` shares with the operators that front ends lower to. */
#ifndef OPS_TEXT_SEARCH_H
#define OPS_TEXT_SEARCH_H

#include "compile/call.h"

/* Whether an array holds a value, or a string the text of a scalar. A boolean, or FAILURE. */
Value is_found(Context *context, const Node *node, Value needle, Value haystack);

/* Compiles the arguments "needle haystack", and indexes a haystack that is a constant array. */
bool build_needle_first(Call *call);

#endif
