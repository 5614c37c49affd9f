/*
 * Decimal text to double, in three tiers: one exact operation (Clinger), a 128-bit product (Eisel
 * and Lemire), and libc for the rare text that neither can decide.
 */
#include "number/number.h"

#include "number/eight.h"

#include <errno.h>
#include <fenv.h>
#include <math.h>
#include <stdlib.h>

enum {
    WORD_DIGITS = 19,      /* always fit in 64 bits */
    EXACT_DIGITS = 15,     /* always fit in a double */
    DECIDING_DIGITS = 770, /* more than a halfway point between doubles ever has */
    FAR_EXPONENT = 100000, /* zero or infinity, whatever the digits */
};

/* False if the product is too near a halfway point to call, or is not a normal double. */
static bool scale_128(uint64_t mantissa, int exponent, double *result)
{
    if (exponent < LOWEST_POWER || exponent > HIGHEST_POWER)
        return false;
    int shift = __builtin_clzll(mantissa);
    mantissa <<= shift;
    Uint128 power = powers_of_ten[exponent - LOWEST_POWER];
    Uint128 product = multiply_128(mantissa, power.high);
    uint64_t rest = multiply_128(mantissa, power.low).high;
    product.low += rest;
    product.high += product.low < rest;

    /* The true product is less than two units of `low` above this one. */
    int top = (int)(product.high >> 63);
    uint64_t half = UINT64_C(1) << (9 + top);
    uint64_t dropped = product.high & (2 * half - 1);
    if ((dropped == half - 1 && product.low >= UINT64_MAX - 1) || (dropped == half && !product.low))
        return false;
    /* 1086 is the bias of 1023, plus 63 for the top bit of the shifted mantissa. */
    int biased = binary_exponent(exponent) + 1086 + top - shift;
    if (biased < 1 || biased > 2046)
        return false;
    /* The hidden bit adds one to the exponent field, and a carry from rounding adds another. */
    uint64_t bits = ((uint64_t)(biased - 1) << 52) + (product.high >> (10 + top));
    bits += dropped >= half;
    memcpy(result, &bits, sizeof bits);
    return true;
}

INLINE bool scale(uint64_t mantissa, int exponent, double *result)
{
    if (mantissa >> 53 == 0 && abs(exponent) <= HIGHEST_EXACT_POWER) {
        double exact = (double)(int64_t)mantissa;
        *result = exponent < 0 ? exact / exact_power_of_ten(-exponent)
                               : exact * exact_power_of_ten(exponent);
        return true;
    }
    return mantissa && scale_128(mantissa, exponent, result);
}

/* The text for strtod() has no decimal point, so it reads the same in every locale. */
static NOINLINE double ask_libc(Digits digits)
{
    char text[DECIDING_DIGITS + DIGITS_SIZE + 3];
    int exponent = digits.point - digits.count;
    char *end = bytes_copy(text, digits.text, (size_t)digits.count);
    *end++ = 'e';
    *end++ = exponent < 0 ? '-' : '+';
    *integer_write(end, (uint64_t)abs(exponent)) = '\0';
    int saved = errno;
    double value = strtod(text, NULL);
    errno = saved;
    return value;
}

static NOINLINE double round_digits(Digits digits)
{
    if (digits.count == 0)
        return 0;
    int used = digits.count < WORD_DIGITS ? digits.count : WORD_DIGITS;
    uint64_t mantissa = 0;
    for (int i = 0; i < used; i++)
        mantissa = mantissa * 10 + (uint64_t)(digits.text[i] - '0');
    /* Digits left out put the number between two mantissas, which nearly always round alike. */
    double low;
    double high;
    if (scale(mantissa, digits.point - used, &low) &&
        (used == digits.count || (scale(mantissa + 1, digits.point - used, &high) && low == high)))
        return low;
    return ask_libc(digits);
}

double digits_value(Digits digits)
{
    if (rounds_to_nearest())
        return round_digits(digits);
    fenv_t hosts;
    (void)fegetenv(&hosts);
    (void)fesetenv(FE_DFL_ENV);
    volatile double value = round_digits(digits); /* so that it is not computed any later */
    (void)fesetenv(&hosts);
    return value;
}

/* Adds the exponent at `text`, if there is one, to `point`. */
static const char *read_exponent(const char *text, const char *end, int64_t *point)
{
    if (text == end || (*text | 0x20) != 'e')
        return text;
    bool negative = text[1] == '-';
    int64_t exponent = 0;
    for (text += is_digit(text[1]) ? 1 : 2; text < end && is_digit(*text); text++) {
        if (exponent < INT64_MAX / 100)
            exponent = exponent * 10 + (*text - '0');
    }
    *point += negative ? -exponent : exponent;
    return text;
}

const char *digits_read(const char *text, const char *end, Digits *digits, int room)
{
    int count = 0;
    int64_t point = 0;
    bool fraction = false;
    text += *text == '-' || *text == '+';
    for (; text < end && (is_digit(*text) || (*text == '.' && !fraction)); text++) {
        if (*text == '.') {
            fraction = true;
        } else if (count == 0 && *text == '0') {
            point -= fraction;
        } else {
            point += !fraction;
            if (count < room - 1)
                digits->text[count++] = *text;
            else if (count < room && *text != '0')
                digits->text[count++] = '1';
        }
    }
    text = read_exponent(text, end, &point);
    while (count && digits->text[count - 1] == '0')
        count--;
    if (llabs(point) > FAR_EXPONENT)
        point = point < 0 ? -FAR_EXPONENT : FAR_EXPONENT;
    digits->count = count;
    digits->point = count ? (int)point : 0;
    return text;
}

bool reading_is_faithful(const char *text, NumberReading reading)
{
    if (reading.ordinary || !isfinite(reading.value))
        return reading.ordinary;
    char room[DECIDING_DIGITS];
    char printed_room[DIGITS_SIZE];
    Digits written = {.text = room};
    digits_read(text, reading.end, &written, DECIDING_DIGITS);
    Digits printed = digits_shortest(reading.value, printed_room);
    return printed.count == written.count && printed.point == written.point &&
           memcmp(printed.text, written.text, (size_t)written.count) == 0;
}

static NOINLINE NumberReading read_any(const char *text, const char *end, bool integer)
{
    char room[DECIDING_DIGITS];
    Digits digits = {.text = room};
    end = digits_read(text, end, &digits, DECIDING_DIGITS);
    double value = digits_value(digits);
    bool ordinary = isfinite(value) && !(integer && digits.point > EXACT_DIGITS);
    return (NumberReading){*text == '-' ? -value : value, end, ordinary};
}

INLINE const char *gather(const char *at, const char *end, uint64_t *mantissa)
{
    for (; at < end && is_digit(*at); at++)
        *mantissa = *mantissa * 10 + (uint64_t)(*at - '0');
    return at;
}

static NOINLINE NumberReading read_long(const char *text, const char *first, const char *end)
{
    uint64_t mantissa = 0;
    const char *at = gather(first, end, &mantissa);
    ptrdiff_t count = at - first;
    ptrdiff_t places = 0;
    bool integer = at == end || *at != '.';
    if (!integer) {
        const char *fraction = at + 1;
        at = gather(fraction, end, &mantissa);
        places = at - fraction;
    }
    bool has_exponent = at < end && (*at | 0x20) == 'e';
    double value;
    if (UNLIKELY(has_exponent || count + places > WORD_DIGITS || !rounds_to_nearest() ||
                 !scale(mantissa, -(int)places, &value)))
        return read_any(text, end, integer && !has_exponent);
    return (NumberReading){*text == '-' ? -value : value, at, !integer || count <= EXACT_DIGITS};
}

NumberReading number_read(const char *text, const char *end)
{
    const char *first = text + (*text == '-' || *text == '+');
    double value;
    size_t length = short_number_read(load_up_to_eight(first, (size_t)(end - first)), &value);
    if (UNLIKELY(!length))
        return read_long(text, first, end);
    return (NumberReading){*text == '-' ? -value : value, first + length, true};
}
