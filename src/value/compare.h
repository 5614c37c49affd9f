/*
 * Equality and order of values. Neither converts a value to another type, and both charge the heap
 * for all that they compare.
 *
 * Any two values can be tested for equality. Only sort keys have an order: a number other than NaN,
 * a string, or an array of sort keys. Strings are ordered by UTF-16 code unit, as in JavaScript.
 * Arrays are ordered item by item, so an array comes before any longer one that starts with it.
 */
#ifndef VALUE_COMPARE_H
#define VALUE_COMPARE_H

#include "value/heap.h"
#include "value/numeric.h"

#include <math.h>

/*
 * Whether two values have the same content, as a boolean. If it meets a flawed token it returns
 * that instead, and if the steps run out it returns FAILURE.
 */
Value value_equal(Heap *heap, Value a, Value b);

/* The same for two strings. */
INLINE Value text_equal(Heap *heap, Value a, Value b)
{
    if (a.length != b.length)
        return make_boolean(false);
    return heap_charge(heap, a.length / BYTES_PER_STEP) ? make_boolean(same_text(a, b)) : FAILURE;
}

INLINE bool is_ordered_scalar(Value value)
{
    return value.type == ARREXP_STRING || (is_number(value) && !isnan(nearest_double(value)));
}

/*
 * The first value under an array that stops it from being a sort key. Returns MISSING if there is
 * none, and FAILURE if the steps run out.
 */
Value first_unordered(Heap *heap, Value array);

typedef struct {
    int sign;       /* negative, zero or positive, as a is below, equal to or above b */
    bool clashed;   /* two values of different types were met at the same place */
    Value clash[2]; /* those two */
} ValueOrder;

/*
 * Orders two sort keys. Returns false if their types clash, which sets no error, or if the steps
 * run out. `clashed` must start as false.
 */
bool value_order(Heap *heap, Value a, Value b, ValueOrder *order);

#endif
