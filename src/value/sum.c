#include "value/sum.h"

#include <math.h>

Tally tally_start(Value first)
{
    Tally tally = {.nearest = -0.0}; /* adding any double to -0 gives that double */
    tally_add(&tally, first);
    return tally;
}

void tally_add(Tally *tally, Value term)
{
    Integer integer;
    tally->nearest += nearest_double(term);
    tally->wide |= is_wide(term);
    if (exact_integer(term, &integer))
        integer_sum_add(&tally->exact, integer);
    else
        tally->inexact = true;
}

Value tally_total(const Tally *tally)
{
    Integer total;
    bool exact = tally->wide && !tally->inexact && integer_sum_total(tally->exact, &total);
    return exact ? make_integer(total) : make_number(tally->nearest);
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
    /* With 55 bits, the last of which notes any remainder, converting to a double rounds right. */
    int exponent = 0;
    for (; quotient < UINT64_C(1) << 54; exponent--) {
        quotient = quotient * 2 + (rest * 2 >= count);
        rest = rest * 2 % count;
    }
    return make_number(
        ldexp(integer_nearest((Integer){negative, quotient | (rest != 0)}), exponent));
}

Value tally_mean(const Tally *tally, uint32_t count)
{
    return tally->wide && !tally->inexact ? exact_mean(tally->exact, count)
                                          : make_number(tally->nearest / count);
}

Value number_negate(Value number)
{
    return is_wide(number) ? make_integer(integer_negate(wide_integer(number)))
                           : make_number(-number.as.number);
}
