/* A running sum that is exact if it takes in a wide integer and nothing but exact integers. */
#ifndef VALUE_SUM_H
#define VALUE_SUM_H

#include "value/numeric.h"

typedef struct {
    double nearest; /* the sum in doubles, from left to right */
    IntegerSum exact;
    bool inexact; /* some term was not an exact_integer() */
    bool wide;    /* some term was wide */
} Tally;

Tally tally_start(Value first);
void tally_add(Tally *tally, Value term);
Value tally_total(const Tally *tally);

/* The total divided by the number of terms. If the total is exact, this is rounded only once. */
Value tally_mean(const Tally *tally, uint32_t count);

/* Minus a number of either kind. */
Value number_negate(Value number);

/* Until a sum fails this test, adding doubles has lost nothing that a tally would have kept. */
INLINE bool needs_no_tally(double sum)
{
    return LIKELY(sum < EXACT_LIMIT && sum > -EXACT_LIMIT);
}

#endif
