/* Operators that take "array [name key]": an item's key is the body's value, or else the item. */
#ifndef OPS_COLLECTION_KEY_H
#define OPS_COLLECTION_KEY_H

#include "ops/collection/loop.h"

/* It may be flawed, or a lenient undefined. */
INLINE Value key_of(Context *context, const Node *node, Value item)
{
    return node->count > 1 ? loop_turn(context, node, item) : item;
}

/* The argument to blame for a bad key. */
INLINE const Node *key_source(const Node *node)
{
    return &node->args[node->count - 1];
}

static inline bool build_keyed(Call *call)
{
    if (call->node->count == 1)
        return call_rest(call);
    return call_parity(call, true) && build_loop(call);
}

#endif
