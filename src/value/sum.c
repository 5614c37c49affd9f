/* The left-to-right sum, which keeps an exact integer total beside the rounded one. */
#include "value/sum.h"

#include <math.h>

Sum sum_start(Value first)
{
    Sum sum = {.nearest = -0.0}; /* adding any double to -0 gives that double */
    sum_add(&sum, first);
    return sum;
}

void sum_add(Sum *sum, Value term)
{
    Integer integer;
    sum->nearest += nearest_double(term);
    sum->has_int64 |= is_int64(term);
    if (exact_integer(term, &integer))
        integer_sum_add(&sum->exact, integer);
    else
        sum->inexact = true;
}

Value sum_total(const Sum *sum)
{
    Integer total;
    bool exact = sum->has_int64 && !sum->inexact && integer_sum_total(sum->exact, &total);
    return exact ? make_integer(total) : make_number(sum->nearest);
}

/* Long division in digits of 32 bits. A mean lies among its terms, so the quotient fits. */
static Value exact_mean(IntegerSum sum, uint32_t count)
{
    bool negative = sum.high >> 63;
    if (negative)
        sum = (IntegerSum){~sum.high + (sum.low == 0), -sum.low};
    assert(sum.high < count);
    uint64_t upper = sum.high << 32 | sum.low >> 32;
    uint64_t lower = upper % count << 32 | (sum.low & UINT32_MAX);
    uint64_t quotient = upper / count << 32 | lower / count;
    uint64_t rest = lower % count;
    if (rest == 0)
        return make_integer((Integer){negative, quotient});
    /* With 55 bits, the last a sticky bit for any remainder, the conversion rounds correctly. */
    int exponent = 0;
    for (; quotient < UINT64_C(1) << 54; exponent--) {
        quotient = quotient * 2 + (rest * 2 >= count);
        rest = rest * 2 % count;
    }
    return make_number(
        ldexp(integer_nearest((Integer){negative, quotient | (rest != 0)}), exponent));
}

Value sum_mean(const Sum *sum, uint32_t count)
{
    return sum->has_int64 && !sum->inexact ? exact_mean(sum->exact, count)
                                           : make_number(sum->nearest / count);
}

Value sum_of_two(Value a, Value b)
{
    Sum sum = sum_start(a);
    sum_add(&sum, b);
    return sum_total(&sum);
}
