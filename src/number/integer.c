/* Integer arithmetic in sign and magnitude, which covers both int64_t and uint64_t. */
#include "number/integer.h"

#include "base/bytes.h"
#include "number/number.h"

#include <math.h>

static Integer signed_as(bool negative, uint64_t magnitude)
{
    return (Integer){negative && magnitude, magnitude};
}

static bool append_digit(uint64_t *magnitude, unsigned digit)
{
    return !__builtin_mul_overflow(*magnitude, 10U, magnitude) &&
           !__builtin_add_overflow(*magnitude, digit, magnitude);
}

bool integer_read(const char *text, const char *end, Integer *integer)
{
    uint64_t magnitude = 0;
    for (const char *at = text + (*text == '-' || *text == '+'); at < end; at++) {
        if (!is_digit(*at) || !append_digit(&magnitude, (unsigned)(*at - '0')))
            return false;
    }
    *integer = signed_as(*text == '-', magnitude);
    return true;
}

bool integer_from_exact(double number, Integer *integer)
{
    if (!(fabs(number) <= EXACT_LIMIT) || number != trunc(number))
        return false;
    *integer = signed_as(number < 0, (uint64_t)fabs(number));
    return true;
}

bool integer_from_printed(double number, Integer *integer)
{
    if (!(fabs(number) > EXACT_LIMIT && fabs(number) < 0x1p64))
        return false;
    char room[DIGITS_SIZE];
    Digits digits = digits_shortest(number, room);
    uint64_t magnitude = 0;
    /* The greatest such double prints as 18446744073709550000, so this cannot overflow. */
    for (int i = 0; i < digits.point; i++)
        magnitude = magnitude * 10 + (i < digits.count ? (unsigned)(digits.text[i] - '0') : 0);
    *integer = signed_as(number < 0, magnitude);
    return true;
}

double integer_nearest(Integer integer)
{
    double magnitude = (double)integer.magnitude;
    return integer.negative ? -magnitude : magnitude;
}

int integer_order(Integer a, Integer b)
{
    if (a.negative != b.negative)
        return a.negative ? -1 : 1;
    int order = (a.magnitude > b.magnitude) - (a.magnitude < b.magnitude);
    return a.negative ? -order : order;
}

Integer integer_negate(Integer integer)
{
    return signed_as(!integer.negative, integer.magnitude);
}

bool integer_multiply(Integer a, Integer b, Integer *product)
{
    uint64_t magnitude;
    if (__builtin_mul_overflow(a.magnitude, b.magnitude, &magnitude))
        return false;
    *product = signed_as(a.negative != b.negative, magnitude);
    return true;
}

Integer integer_remainder(Integer a, Integer b)
{
    assert(b.magnitude);
    return signed_as(a.negative, a.magnitude % b.magnitude);
}

bool integer_divide(Integer a, Integer b, Integer *quotient)
{
    assert(b.magnitude);
    *quotient = signed_as(a.negative != b.negative, a.magnitude / b.magnitude);
    return a.magnitude % b.magnitude == 0;
}

/*
 * Long division goes on until the quotient has two bits more than a double keeps. Setting its last
 * bit for whatever remains then makes the one rounding, in the conversion, go the right way.
 */
double integer_ratio(Integer a, Integer b)
{
    assert(b.magnitude);
    uint64_t quotient = a.magnitude / b.magnitude;
    uint64_t rest = a.magnitude % b.magnitude;
    int exponent = 0;
    for (; rest && quotient < UINT64_C(1) << 54; exponent--) {
        bool fits = rest >= b.magnitude - rest;
        rest = fits ? rest - (b.magnitude - rest) : rest * 2;
        quotient = quotient * 2 + fits;
    }
    return ldexp(integer_nearest((Integer){a.negative != b.negative, quotient | (rest != 0)}),
                 exponent);
}

bool integer_round(Integer integer, unsigned zeros, Integer *rounded)
{
    uint64_t unit = 1;
    for (; zeros > 0; zeros--) {
        /* 10^20 is the first unit that does not fit, and every Integer is less than half of it. */
        if (!append_digit(&unit, 0)) {
            *rounded = signed_as(false, 0);
            return true;
        }
    }
    uint64_t rest = integer.magnitude % unit;
    bool away = integer.negative ? rest > unit - rest : rest >= unit - rest;
    uint64_t magnitude;
    if (__builtin_add_overflow(integer.magnitude - rest, away ? unit : 0, &magnitude))
        return false;
    *rounded = signed_as(integer.negative, magnitude);
    return true;
}

void integer_sum_add(IntegerSum *sum, Integer term)
{
    if (term.negative)
        sum->high -= __builtin_sub_overflow(sum->low, term.magnitude, &sum->low);
    else
        sum->high += __builtin_add_overflow(sum->low, term.magnitude, &sum->low);
}

bool integer_sum_total(IntegerSum sum, Integer *total)
{
    bool negative = sum.high == UINT64_MAX && sum.low != 0;
    *total = signed_as(negative, negative ? -sum.low : sum.low);
    return negative || sum.high == 0;
}
