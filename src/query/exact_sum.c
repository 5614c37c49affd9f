/* The digit arithmetic of an exact sum, and its correct rounding. */
#include "query/exact_sum.h"

#include "value/numeric.h"

#include <float.h>
#include <math.h>

/* Bits are numbered from the one that is worth 2^-1074. */
enum {
    DIGIT_BITS = 32,
    FRACTION_BITS = DBL_MANT_DIG - 1,
    UNITS_BIT = DBL_MANT_DIG - DBL_MIN_EXP, /* the bit that is worth 1 */
    TERM_DIGITS = 3,                        /* 64 bits, moved up by at most 31 */
    /* The largest term starts in digit 63. Its carries fill a fourth word, and so two digits. */
    ALL_DIGITS = (UNITS_BIT + DBL_MAX_EXP - DBL_MANT_DIG) / DIGIT_BITS + TERM_DIGITS + 2,
    MOST_UNCARRIED = 1 << 16, /* far fewer than the 2^31 terms that could overflow a word */
    COUNT_BITS = 64           /* dividing by 2 to this power makes any sum finite */
};

/* Propagates the carries. Each digit but the last ends up below 2^32, and the last has the sign. */
static void carry(int64_t *digits, size_t count)
{
    for (size_t i = 0; i + 1 < count; i++) {
        int64_t kept = (uint32_t)digits[i];
        digits[i + 1] += (digits[i] - kept) / (INT64_C(1) << DIGIT_BITS);
        digits[i] = kept;
    }
}

/* Extends the stored range to include the digits from `first` up to `end`. */
static NOINLINE bool widen(ExactSum *sum, Heap *heap, unsigned first, unsigned end)
{
    if (sum->digits) {
        first = first < sum->first ? first : sum->first;
        end = end > sum->end ? end : sum->end;
    }
    int64_t *digits = heap_alloc(heap, (end - first) * sizeof *digits);
    if (!digits)
        return false;
    memset(digits, 0, (end - first) * sizeof *digits);
    if (sum->digits)
        memcpy(digits + (sum->first - first), sum->digits,
               (size_t)(sum->end - sum->first) * sizeof *digits);
    sum->digits = digits;
    sum->first = (uint8_t)first;
    sum->end = (uint8_t)end;
    return true;
}

/* Adds an integer whose lowest bit is bit number `bit` of the sum. */
INLINE bool add_term(ExactSum *sum, Heap *heap, Integer term, unsigned bit)
{
    unsigned first = bit / DIGIT_BITS;
    unsigned end = first + TERM_DIGITS + 1;
    if (UNLIKELY(first < sum->first || end > sum->end) && !widen(sum, heap, first, end))
        return false;
    int64_t *digits = sum->digits + (first - sum->first);
    unsigned shift = bit % DIGIT_BITS;
    uint64_t high = term.magnitude >> (DIGIT_BITS - shift);
    int64_t sign = term.negative ? -1 : 1;
    digits[0] += sign * (uint32_t)(term.magnitude << shift);
    digits[1] += sign * (uint32_t)high;
    digits[2] += sign * (uint32_t)(high >> DIGIT_BITS);
    if (UNLIKELY(++sum->uncarried == MOST_UNCARRIED)) {
        carry(sum->digits, (size_t)(sum->end - sum->first));
        sum->uncarried = 0;
    }
    return true;
}

bool exact_sum_add(ExactSum *sum, Heap *heap, Value number)
{
    if (is_int64(number)) {
        bool added = add_term(sum, heap, int64_of(number), UNITS_BIT);
        sum->has_int64 |= added;
        return added;
    }
    assert(isfinite(number.as.number));
    uint64_t bits = payload_of(&number.as.number, sizeof bits);
    unsigned exponent = (unsigned)(bits << 1 >> (FRACTION_BITS + 1));
    /* A subnormal has no hidden bit, and starts at bit 0 as the least normal numbers do. */
    bool normal = exponent > 0;
    uint64_t fraction = bits & ((UINT64_C(1) << FRACTION_BITS) - 1);
    Integer term = {bits >> 63, fraction | (uint64_t)normal << FRACTION_BITS};
    return !term.magnitude || add_term(sum, heap, term, exponent - normal);
}

/* A sum as a sign and a magnitude, with its carries propagated. */
typedef struct {
    bool negative;
    unsigned lowest, end; /* its lowest set bit, and the one after its highest */
    int64_t digits[ALL_DIGITS + TERM_DIGITS]; /* with zeros at the end, for reads that pass it */
} Carried;

static void make_carried(Carried *carried, const ExactSum *sum)
{
    *carried = (Carried){0};
    if (!sum->digits)
        return;
    size_t count = (size_t)(sum->end - sum->first);
    int64_t *digits = memcpy(carried->digits + sum->first, sum->digits, count * sizeof *digits);
    carry(digits, count);
    carried->negative = digits[count - 1] < 0;
    for (size_t i = 0; carried->negative && i < count; i++)
        digits[i] = -digits[i];
    carry(digits, count + 1);
    for (unsigned place = sum->first; place <= sum->end; place++) {
        uint32_t digit = (uint32_t)carried->digits[place];
        if (digit && !carried->end)
            carried->lowest = place * DIGIT_BITS + (unsigned)__builtin_ctz(digit);
        if (digit)
            carried->end = (place + 1) * DIGIT_BITS - (unsigned)__builtin_clz(digit);
    }
}

/* The 64 bits of the magnitude that start at a bit. */
static uint64_t bits_from(const Carried *carried, unsigned bit)
{
    const int64_t *digits = carried->digits + bit / DIGIT_BITS;
    unsigned shift = bit % DIGIT_BITS;
    uint64_t high = (uint64_t)digits[1] | (uint64_t)digits[2] << DIGIT_BITS;
    return (uint64_t)digits[0] >> shift | high << (DIGIT_BITS - shift);
}

/* Rounds to the nearest double, with a tie going to the even one, and divides by 2^`scale`. */
static double nearest(const Carried *carried, int scale)
{
    unsigned first = carried->end > DBL_MANT_DIG ? carried->end - DBL_MANT_DIG : 0;
    uint64_t kept = bits_from(carried, first);
    bool half = first > 0 && bits_from(carried, first - 1) & 1;
    if (half && (carried->lowest < first - 1 || kept & 1))
        kept++;
    double magnitude = ldexp((double)kept, (int)first - UNITS_BIT - scale);
    return carried->negative ? -magnitude : magnitude;
}

Value exact_sum_total(const ExactSum *sum)
{
    Carried carried;
    make_carried(&carried, sum);
    if (sum->has_int64 && carried.lowest >= UNITS_BIT && carried.end <= UNITS_BIT + 64)
        return make_integer((Integer){carried.negative, bits_from(&carried, UNITS_BIT)});
    return make_number(nearest(&carried, 0));
}

Value exact_sum_mean(const ExactSum *sum, uint64_t count)
{
    Value total = exact_sum_total(sum);
    Integer divisor = {false, count};
    Integer quotient;
    if (is_int64(total))
        return integer_divide(int64_of(total), divisor, &quotient)
                   ? make_integer(quotient)
                   : make_number(integer_ratio(int64_of(total), divisor));
    if (isfinite(total.as.number))
        return make_number(total.as.number / (double)count);
    Carried carried;
    make_carried(&carried, sum);
    return make_number(ldexp(nearest(&carried, COUNT_BITS) / (double)count, COUNT_BITS));
}
