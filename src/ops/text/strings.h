/* Joining scalars into one string. */
#ifndef OPS_TEXT_STRINGS_H
#define OPS_TEXT_STRINGS_H

#include "eval/eval.h"

/* As JavaScript's Array.join, so null is empty. */
Value join_parts(Context *context, const Node *node, const Value *parts, size_t count,
                 Value separator);

#endif
