/* Equality: never coercing, and by content for arrays and objects. */
#ifndef OPS_EQUAL_H
#define OPS_EQUAL_H

#include "engine/eval.h"

/* A boolean, or FAILURE. It pays for all that it compares. */
Value values_equal(Context *context, const Node *node, Value a, Value b);

#endif
