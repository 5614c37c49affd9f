/*
 * An exact sum of doubles and 64-bit integers, which is rounded only when it is read.
 *
 * Every double is a whole multiple of 2^-1074, so the sum is one long integer in that unit: a
 * Kulisch accumulator. Its digits have 32 bits but are kept in signed 64-bit words, so adding a
 * term changes three words and the carries can wait. Of its 68 digits, a sum stores only the range
 * that its terms have reached, which is usually five.
 */
#ifndef QUERY_EXACT_SUM_H
#define QUERY_EXACT_SUM_H

#include "value/heap.h"

/* A zeroed sum is 0. */
typedef struct {
    int64_t *digits;
    uint8_t first, end; /* the stored digits are those from `first` up to `end` */
    bool has_int64;     /* a term was a 64-bit integer */
    uint32_t uncarried; /* terms added since the digits were last carried */
} ExactSum;

/* Adds a finite number. The digits come from the heap; if it refuses, the sum is unchanged. */
bool exact_sum_add(ExactSum *sum, Heap *heap, Value number);

/* The nearest double, which may be infinite. With a 64-bit term, an exact integer if that fits. */
Value exact_sum_total(const ExactSum *sum);

/* The total divided by a count above 0, as the `/` operator gives it. It is always finite. */
Value exact_sum_mean(const ExactSum *sum, uint64_t count);

#endif
