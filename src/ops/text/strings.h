/* Joining scalars into one string, for `concat` and its relatives in other syntaxes. */
#ifndef OPS_TEXT_STRINGS_H
#define OPS_TEXT_STRINGS_H

#include "eval/eval.h"

/* Joins as JavaScript's Array.join does, so null gives no text. */
Value join_parts(Context *context, const Node *node, const Value *parts, size_t count,
                 Value separator);

#endif
