/* What `concat` and `in` share with their relatives in other syntaxes. */
#ifndef OPS_TEXT_TEXT_H
#define OPS_TEXT_TEXT_H

#include "compile/call.h"

/* Joins as JavaScript's Array.join does, so null gives no text. */
Value join_parts(Context *context, const Node *node, const Value *parts, size_t count,
                 Value separator);

/* Whether an array contains a value, or a string contains a scalar's text. It may be FAILURE. */
Value is_found(Context *context, const Node *node, Value needle, Value haystack);

/* The `build` and `guard` of an operator on "needle haystack", for a haystack that is constant. */
bool build_needle_first(Call *call);
bool guard_in(const Node *node, Guard *guard);

#endif
