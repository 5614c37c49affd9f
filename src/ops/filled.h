/*
 * Reading an array argument for an operator that has no answer for an empty one, such as `first`.
 */
#ifndef OPS_FILLED_H
#define OPS_FILLED_H

#include "eval/eval.h"

/* As arg(), but an empty array is an error. */
INLINE Value filled_array_arg(Context *context, const Node *node, size_t index)
{
    Value array = arg(context, node, index);
    if (UNLIKELY(array.type == ARREXP_ARRAY && array.length == 0))
        return fail_argument(context, &node->args[index], "an array that is not empty", array);
    return array;
}

#endif
