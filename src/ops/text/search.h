/* What `in` shares with JSONLogic's operator of that name. */
#ifndef OPS_TEXT_SEARCH_H
#define OPS_TEXT_SEARCH_H

#include "compile/call.h"

/* Whether an array contains a value, or a string contains a scalar's text. It may be FAILURE. */
Value is_found(Context *context, const Node *node, Value needle, Value haystack);

/* Compiles the arguments "needle haystack", and indexes a haystack that is a constant array. */
bool build_needle_first(Call *call);

#endif
