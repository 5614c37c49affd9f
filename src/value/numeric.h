/*
 * Numbers, which are doubles or 64-bit integers. A 64-bit integer (an int64 in names, and a wide
 * integer in the public header) has a sign and a magnitude above 2^53 and below 2^64. Every other
 * number is a double, so no integer up to 2^53 has two forms.
 *
 * 64-bit integers have a type of their own so that they cost doubles nothing. An operator tests for
 * ARREXP_NUMBER as it must anyway, and meets a 64-bit integer only on its slow path.
 */
#ifndef VALUE_NUMERIC_H
#define VALUE_NUMERIC_H

#include "number/integer.h"
#include "number/number.h"
#include "value/value.h"

/* What becomes of a number that a double cannot hold faithfully. */
typedef enum {
    NUMBERS_STRICT,  /* it is flawed */
    NUMBERS_INT64,   /* it is a 64-bit integer if it can be, and otherwise flawed */
    NUMBERS_LENIENT, /* it is the nearest double, or infinity */
} NumberMode;

NumberMode number_mode(const arrexp_options *options);

INLINE Value make_integer(Integer integer)
{
    if (integer.magnitude <= (uint64_t)EXACT_LIMIT)
        return make_number(integer_nearest(integer));
    return make_value(ARREXP_INTEGER, integer.negative ? 1 : 0, integer.magnitude);
}

INLINE Integer int64_of(Value int64)
{
    assert(is_int64(int64));
    return (Integer){int64.length != 0, int64.as.magnitude};
}

INLINE double nearest_double(Value number)
{
    return is_int64(number) ? integer_nearest(int64_of(number)) : number.as.number;
}

/* Whether a number can be used in exact arithmetic: it is an int64, or whole and at most 2^53. */
bool exact_integer(Value number, Integer *integer);

/* Converts a double above 2^53 to an int64, if it prints as exactly that. Others are unchanged. */
Value number_widen(Value number);

/* The steps to charge for number_widen(), which has to find the digits that a double prints as. */
enum {
    WIDENING_STEPS = 16
};

/* The steps to charge for number_order(), besides those of the call. */
INLINE uint64_t order_steps(Value a, Value b)
{
    bool widens = is_int64(a) != is_int64(b) && nearest_double(a) == nearest_double(b);
    return widens ? WIDENING_STEPS : 0;
}

Value number_negate(Value number);

/* Negative, zero or positive, as a is below, equal to or above b. Neither may be NaN. */
int number_order(Value a, Value b);

/* Whether a <= b. */
INLINE bool number_at_most(Value a, Value b)
{
    return is_int64(a) || is_int64(b) ? number_order(a, b) <= 0 : a.as.number <= b.as.number;
}

/* The value of a number token for which `reading.ordinary` is false. It may be flawed. */
Value number_from_unusual(const char *text, NumberReading reading, NumberMode mode);

INLINE Value number_from_reading(const char *text, NumberReading reading, NumberMode mode)
{
    return LIKELY(reading.ordinary) ? make_number(reading.value)
                                    : number_from_unusual(text, reading, mode);
}

/* If ARREXP_WIDE_INTEGERS would keep a flawed number, this says so in the error about it. */
COLD void suggest_wide_integers(const char *token, size_t length);

/* Writes a 64-bit integer to a buffer of NUMBER_SIZE bytes, and returns the end of the text. */
char *int64_write(char *out, Value int64);

/* The same for any number. */
INLINE char *numeric_write(char *out, Value number)
{
    return is_int64(number) ? int64_write(out, number) : number_write(out, number.as.number);
}

INLINE bool is_whole_within(double number, int32_t low, int32_t high)
{
    return number >= low && number <= high && number == (int32_t)number;
}

#endif
