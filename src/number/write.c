/* Double to its shortest decimal text, by Raffaello Giulietti's Schubfach algorithm. */
#include "number/number.h"

#include "number/eight.h"

#include <math.h>
#include <stdlib.h>

/* Entry n holds the three digits of n, a byte for each, with the hundreds lowest. */
/* clang-format off */
#define ONES(n) (n), (n) | 1 << 16, (n) | 2 << 16, (n) | 3 << 16, (n) | 4 << 16, \
                (n) | 5 << 16, (n) | 6 << 16, (n) | 7 << 16, (n) | 8 << 16, (n) | 9 << 16
#define TENS(n) ONES(n), ONES((n) | 1 << 8), ONES((n) | 2 << 8), ONES((n) | 3 << 8), \
                ONES((n) | 4 << 8), ONES((n) | 5 << 8), ONES((n) | 6 << 8), ONES((n) | 7 << 8), \
                ONES((n) | 8 << 8), ONES((n) | 9 << 8)

const uint32_t three_digits[1000] = {
    TENS(0), TENS(1), TENS(2), TENS(3), TENS(4), TENS(5), TENS(6), TENS(7), TENS(8), TENS(9),
};
/* clang-format on */

/* mantissa × 10^exponent */
typedef struct {
    uint64_t mantissa;
    int exponent;
} DecimalFloat;

/* The top word of power × factor, made odd if anything below it was dropped. */
static uint64_t round_to_odd(Uint128 power, uint64_t factor)
{
    Uint128 product = multiply_128(power.high, factor);
    uint64_t rest = multiply_128(power.low, factor).high;
    product.low += rest;
    return (product.high + (product.low < rest)) | (product.low > 1);
}

static Uint128 power_rounded_up(int exponent)
{
    Uint128 power = powers_of_ten[exponent - LOWEST_POWER];
    if (exponent < 0 || exponent > HIGHEST_128_POWER)
        power.high += ++power.low == 0;
    return power;
}

/*
 * Picks the shortest decimal in [lower, upper], or of two the nearer to `middle`. The three are in
 * quarters of a unit.
 */
static DecimalFloat choose(uint64_t lower, uint64_t middle, uint64_t upper, int exponent)
{
    uint64_t below = middle / 4;
    uint64_t tens = below / 10;
    bool down = lower <= 40 * tens;
    bool up = 40 * tens + 40 <= upper;
    if (tens && down != up)
        return (DecimalFloat){tens + up, exponent + 1};
    down = lower <= 4 * below;
    up = 4 * below + 4 <= upper;
    if (down == up)
        up = middle > 4 * below + 2 || (middle == 4 * below + 2 && below % 2);
    return (DecimalFloat){below + up, exponent};
}

/* This file tests for zero by the bits, since a host may have set denormals-are-zero. */
INLINE uint64_t magnitude_bits(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits << 1 >> 1;
}

static DecimalFloat shortest(double number)
{
    uint64_t bits = magnitude_bits(number);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52);
    uint64_t significand = biased ? fraction | UINT64_C(1) << 52 : fraction;
    /* 1075 is the bias of 1023, plus the 52 bits of the fraction. */
    int binary = (biased ? biased : 1) - 1075;

    /* Just under a power of two, the neighbouring double is half as far away. */
    bool narrow = fraction == 0 && biased > 1;
    /* This is floor(log10(2^binary)). Over 2^22, the constants are log10(2) and log10(4/3). */
    int exponent = (binary * 1262611 - (narrow ? 524031 : 0)) >> 22;
    int shift = binary + binary_exponent(-exponent) + 1;
    Uint128 power = power_rounded_up(-exponent);
    uint64_t odd = significand % 2;
    return choose(round_to_odd(power, (4 * significand - 2 + narrow) << shift) + odd,
                  round_to_odd(power, 4 * significand << shift),
                  round_to_odd(power, (4 * significand + 2) << shift) - odd, exponent);
}

char *integer_write(char *out, uint64_t integer)
{
    const uint32_t eight = EIGHT_NINES + 1;
    if (LIKELY(integer < eight))
        return eight_write(out, (uint32_t)integer);
    out = integer_write(out, integer / eight);
    eight_store(out, eight_digits((uint32_t)(integer % eight)) | EACH_BYTE('0'));
    return out + 8;
}

Digits digits_shortest(double number, char *room)
{
    if (magnitude_bits(number) == 0)
        return (Digits){room, 0, 0};
    DecimalFloat decimal = shortest(number);
    if (decimal.mantissa % 100000000 == 0) {
        decimal.mantissa /= 100000000;
        decimal.exponent += 8;
    }
    int count = (int)(integer_write(room, decimal.mantissa) - room);
    int point = count + decimal.exponent;
    while (room[count - 1] == '0')
        count--;
    return (Digits){room, count, point};
}

void digits_round(Digits *digits, int places, bool tie_away)
{
    int kept = digits->point + places;
    if (kept >= digits->count)
        return;
    int next = kept < 0 ? '0' : digits->text[kept];
    bool up = next > '5' || (next == '5' && (tie_away || kept + 1 < digits->count));
    while (kept > 0 && digits->text[kept - 1] == (up ? '9' : '0'))
        kept--;
    if (kept > 0) {
        digits->text[kept - 1] = (char)(digits->text[kept - 1] + up);
        digits->count = kept;
    } else {
        digits->text[0] = '1';
        digits->count = up;
        digits->point = up ? digits->point + 1 : 0;
    }
}

static char *write_zeros(char *out, int count)
{
    memset(out, '0', (size_t)count);
    return out + count;
}

/* All the digits, with a point after the first `whole` if any are left. */
static char *write_with_point(char *out, Digits digits, int whole)
{
    out = bytes_copy(out, digits.text, (size_t)whole);
    if (whole == digits.count)
        return out;
    *out++ = '.';
    return bytes_copy(out, digits.text + whole, (size_t)(digits.count - whole));
}

static NOINLINE char *write_magnitude(char *out, double magnitude)
{
    if (isinf(magnitude))
        return bytes_copy(out, "Infinity", 8);
    char room[DIGITS_SIZE];
    Digits digits = digits_shortest(magnitude, room);
    if (digits.point > 21 || digits.point <= -6) {
        out = write_with_point(out, digits, 1);
        out = bytes_copy(out, digits.point > 0 ? "e+" : "e-", 2);
        return integer_write(out, (uint64_t)abs(digits.point - 1));
    }
    if (digits.point >= digits.count)
        return write_zeros(write_with_point(out, digits, digits.count),
                           digits.point - digits.count);
    if (digits.point > 0)
        return write_with_point(out, digits, digits.point);
    out = write_zeros(bytes_copy(out, "0.", 2), -digits.point);
    return write_with_point(out, digits, digits.count);
}

char *number_write(char *out, double number)
{
    double magnitude = fabs(number);
    *out = '-';
    out += signbit(number) && magnitude_bits(number) && !isnan(number);
    if (magnitude < 0x1p53 && magnitude_bits(number) == magnitude_bits((double)(int64_t)magnitude))
        return integer_write(out, (uint64_t)(int64_t)magnitude);
    return isnan(number) ? bytes_copy(out, "NaN", 3) : write_magnitude(out, magnitude);
}
