/* Joining scalars into one string. */
#ifndef OPS_TEXT_JOIN_H
#define OPS_TEXT_JOIN_H

#include "runtime/eval.h"

/* As JavaScript's Array.join, so null is empty. */
Value join_parts(Context *context, const Node *node, const Value *parts, size_t count,
                 Value separator);

#endif
