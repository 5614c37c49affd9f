/*
 * A hash set of values, which keeps them in insertion order.
 *
 * Two values are the same if `==` says so: containers by content, objects whatever the order of
 * their keys, and doubles and 64-bit integers by value. The one difference is that NaN equals NaN.
 *
 * A set needs only a heap, which holds its memory and is charged for its work, so it can outlive an
 * evaluation. As in value/index.h, values that are crafted to collide get a limit error instead of
 * quadratic time.
 */
#ifndef VALUE_SET_H
#define VALUE_SET_H

#include "value/heap.h"

/* A zeroed set is empty and ready. */
typedef struct {
    Value *values;
    uint32_t count;
    uint32_t most; /* an upper bound on `count`, which saves memory; 0 if none is known */
    uint32_t capacity;
    uint32_t mask;
    struct SetCell *cells;
} ValueSet;

/*
 * Finds a value, or else adds it at the end, and returns its place in `values`. NULL sets the
 * error. The value must hold no flawed token.
 *
 * The value's contents are not copied. If they are temporary, the caller must check whether `count`
 * has grown, and if so store a copy in that place before the next call.
 */
Value *set_enter(ValueSet *set, Heap *heap, Value value);

#endif
