/*
 * Numbers of both kinds. A wide integer is one whose magnitude is above 2^53 and below 2^64, held
 * exactly. Every other number is a double, so no integer up to 2^53 has two forms.
 *
 * Wide integers have a type of their own so that doubles pay nothing for them: an operator tests
 * for ARREXP_NUMBER as it always must, and meets a wide integer only on its slow path.
 */
#ifndef VALUE_NUMERIC_H
#define VALUE_NUMERIC_H

#include "number/integer.h"
#include "number/number.h"
#include "value/value.h"

/* What becomes of a number that a double cannot hold faithfully. */
typedef enum {
    NUMBERS_STRICT,  /* it is flawed */
    NUMBERS_INT64,   /* it is a wide integer if it can be, and otherwise flawed */
    NUMBERS_LENIENT, /* it is the nearest double, or infinity */
} NumberMode;

NumberMode number_mode(const arrexp_options *options);

INLINE Value make_integer(Integer integer)
{
    if (integer.magnitude <= (uint64_t)EXACT_LIMIT)
        return make_number(integer_nearest(integer));
    return make_value(ARREXP_INTEGER, integer.negative ? 1 : 0, integer.magnitude);
}

INLINE Integer int64_of(Value wide)
{
    assert(is_int64(wide));
    return (Integer){wide.length != 0, wide.as.magnitude};
}

INLINE double nearest_double(Value number)
{
    return is_int64(number) ? integer_nearest(int64_of(number)) : number.as.number;
}

/* Whether a number can take part in exact arithmetic: it is wide, or whole and at most 2^53. */
bool exact_integer(Value number, Integer *integer);

/* A double above 2^53 as the wide integer that it equals and prints as. Others are unchanged. */
Value number_widen(Value number);

/* The steps to charge for number_widen(), which has to find the digits that a double prints as. */
enum {
    WIDENING_STEPS = 16
};

Value number_negate(Value number);

/* Negative, zero or positive, as a is below, equal to or above b. Neither may be NaN. */
int number_order(Value a, Value b);

/* Whether a <= b. */
INLINE bool number_at_most(Value a, Value b)
{
    return is_int64(a) || is_int64(b) ? number_order(a, b) <= 0 : a.as.number <= b.as.number;
}

/* The value of a number that was read from `text` and is not `ordinary`. It may be flawed. */
Value number_from_unusual(const char *text, NumberReading reading, NumberMode mode);

INLINE Value number_from_reading(const char *text, NumberReading reading, NumberMode mode)
{
    return LIKELY(reading.ordinary) ? make_number(reading.value)
                                    : number_from_unusual(text, reading, mode);
}

/* Writes a wide integer in NUMBER_SIZE of room, and returns its end. */
char *int64_write(char *out, Value wide);

/* The same for a number of either kind. */
INLINE char *numeric_write(char *out, Value number)
{
    return is_int64(number) ? int64_write(out, number) : number_write(out, number.as.number);
}

#endif
