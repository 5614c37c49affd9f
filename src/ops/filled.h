/* For operators that have no answer for an empty array. */
#ifndef OPS_FILLED_H
#define OPS_FILLED_H

#include "eval/eval.h"

/* Passes on the array that an argument gave, unless it is empty. */
INLINE Value filled_array(Context *context, const Node *argument, Value array)
{
    if (UNLIKELY(array.type == ARREXP_ARRAY && array.length == 0))
        return fail_argument(context, argument, "an array that is not empty", array);
    return array;
}

INLINE Value filled_array_arg(Context *context, const Node *node, size_t index)
{
    return filled_array(context, &node->args[index], arg(context, node, index));
}

#endif
