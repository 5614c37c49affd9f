/*
 * A set of values, in the order in which they were first entered.
 *
 * Two values are the same if `==` says so: containers by content, objects whatever the order of
 * their keys, and numbers of both kinds by value. The one difference is that NaN is itself.
 *
 * A set needs only a heap, which holds its memory and is paid for its work, so it can outlive an
 * evaluation. As in value/index.h, values that are crafted to collide get a limit error instead
 * of quadratic time.
 */
#ifndef VALUE_SET_H
#define VALUE_SET_H

#include "value/heap.h"

/* A zeroed set is empty and ready. */
typedef struct {
    Value *values;
    uint32_t count;
    uint32_t most; /* if the caller knows that there will be no more than this, it saves memory */
    uint32_t capacity;
    uint32_t mask;
    struct SetCell *cells;
} ValueSet;

/*
 * Finds a value, or else adds it at the end, and returns its place in `values`. NULL sets the
 * error. The value must hold no flawed token. It is not copied: a caller whose value will not last
 * sees that `count` has grown, and stores a copy in that place before the next call.
 */
Value *set_enter(ValueSet *set, Heap *heap, Value value);

#endif
