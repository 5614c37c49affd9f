/* Exact arithmetic on integers whose magnitude is below 2^64, on processors of any word size. */
#ifndef NUMBER_INTEGER_H
#define NUMBER_INTEGER_H

#include <stdbool.h>
#include <stdint.h>

/* A double holds every integer up to this one. */
#define EXACT_LIMIT 0x1p53

/* Zero is never negative. */
typedef struct {
    bool negative;
    uint64_t magnitude;
} Integer;

/* Each function that returns a bool returns false if there is no such Integer. */

/* Reads text that is an optional sign and then only digits. */
bool integer_read(const char *text, const char *end, Integer *integer);

/* Converts a double that is whole, and at most EXACT_LIMIT in magnitude. */
bool integer_from_exact(double number, Integer *integer);

/* The integer that a double above EXACT_LIMIT prints as, which may differ from its exact value. */
bool integer_from_printed(double number, Integer *integer);

/* The nearest double. */
double integer_nearest(Integer integer);

/* Negative, zero or positive, as a is below, equal to or above b. */
int integer_order(Integer a, Integer b);

Integer integer_negate(Integer integer);
bool integer_multiply(Integer a, Integer b, Integer *product);

/* In these, b must not be zero. The remainder has the sign of a. */
Integer integer_remainder(Integer a, Integer b);
bool integer_divide(Integer a, Integer b, Integer *quotient); /* false unless it is exact */
double integer_ratio(Integer a, Integer b);                   /* correctly rounded */

/* Rounds to a multiple of 10^zeros, with a tie going upward. */
bool integer_round(Integer integer, unsigned zeros, Integer *rounded);

/* A sum in 128-bit two's complement, so it may leave the range and come back. It starts zeroed. */
typedef struct {
    uint64_t high, low;
} IntegerSum;

void integer_sum_add(IntegerSum *sum, Integer term);
bool integer_sum_total(IntegerSum sum, Integer *total);

#endif
