/*
 * The running sum behind `+`, `-`, `sum` and `mean`.
 *
 * It adds doubles from left to right and rounds after each term, because expressions must give
 * what JavaScript gives. If a term is a 64-bit integer and all the others are exact integers too,
 * the result is exact instead.
 *
 * The aggregates of a query use another sum on purpose (query/exact_sum.h). That one rounds only
 * once, so its result does not depend on the order of the records.
 */
#ifndef VALUE_SUM_H
#define VALUE_SUM_H

#include "value/numeric.h"

typedef struct {
    double nearest; /* the sum in doubles, from left to right */
    IntegerSum exact;
    bool inexact;   /* some term was not an exact_integer() */
    bool has_int64; /* some term was a 64-bit integer */
} Sum;

Sum sum_start(Value first);
void sum_add(Sum *sum, Value term);
Value sum_total(const Sum *sum);

/* The total divided by the number of terms. If the total is exact, this is rounded only once. */
Value sum_mean(const Sum *sum, uint32_t count);

/* The total of a Sum of two terms. */
Value sum_of_two(Value a, Value b);

/*
 * Fast paths add plain doubles while their total passes this test, which means that no integer has
 * been rounded. After that they hand the total to sum_start().
 */
INLINE bool sum_is_lossless(double total)
{
    return LIKELY(total < EXACT_LIMIT && total > -EXACT_LIMIT);
}

#endif
