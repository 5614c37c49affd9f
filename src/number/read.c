/*
 * Decimal text to double, in three tiers: one exact operation (Clinger), a 128-bit product (Eisel
 * and Lemire), and a comparison of big integers for the rare text that neither can decide.
 */
#include "number/number.h"

#include "number/eight.h"

#include <assert.h>
#include <fenv.h>
#include <math.h>
#include <stdlib.h>

enum {
    WORD_DIGITS = 19,      /* always fit in 64 bits */
    EXACT_DIGITS = 15,     /* always fit in a double */
    DECIDING_DIGITS = 770, /* more than a halfway point between doubles ever has */
    FAR_EXPONENT = 100000, /* zero or infinity, whatever the digits */
    WORD_FIVES = 27,       /* the highest power of five that fits in 64 bits */
    BIG_WORDS = 44,        /* DECIDING_DIGITS take 40, and a halfway point near them at most 41 */
};

static double from_bits(uint64_t bits)
{
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static uint64_t bits_of(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

/* False if the product is too near a halfway point to call. The result is then rounded down. */
static bool scale_128(uint64_t mantissa, int exponent, double *result)
{
    if (exponent < LOWEST_POWER || exponent > HIGHEST_POWER) {
        *result = exponent < 0 ? 0 : HUGE_VAL;
        return true;
    }
    int shift = __builtin_clzll(mantissa);
    mantissa <<= shift;
    Uint128 power = powers_of_ten[exponent - LOWEST_POWER];
    Uint128 product = multiply_128(mantissa, power.high);
    uint64_t rest = multiply_128(mantissa, power.low).high;
    product.low += rest;
    product.high += product.low < rest;

    int top = (int)(product.high >> 63);
    int half_bit = 9 + top;
    /* 1086 is the bias of 1023, plus 63 for the top bit of the shifted mantissa. */
    int biased = binary_exponent(exponent) + 1086 + top - shift;
    if (UNLIKELY(biased < 1 || biased > 2046)) {
        /* A subnormal number keeps fewer bits. */
        half_bit += 1 - biased;
        if (biased > 0 || half_bit > 63) {
            *result = biased > 0 ? HUGE_VAL : 0;
            return true;
        }
        biased = 1;
    }
    uint64_t half = UINT64_C(1) << half_bit;
    uint64_t dropped = product.high & (2 * half - 1);
    /* The hidden bit adds one to the exponent field, and a carry from rounding adds another. */
    uint64_t bits = ((uint64_t)(biased - 1) << 52) + (product.high >> half_bit >> 1);
    /* The true product is less than two units of `low` above this one. */
    if (UNLIKELY((dropped == half - 1 && product.low >= UINT64_MAX - 1) ||
                 (dropped == half && !product.low))) {
        *result = from_bits(bits);
        return false;
    }
    *result = from_bits(bits + (dropped >= half));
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

/* The `count` digits from `first` on, as an integer. */
static uint64_t digits_word(Digits digits, int first, int count)
{
    uint64_t word = 0;
    for (int i = first; i < first + count; i++)
        word = word * 10 + (uint64_t)(digits.text[i] - '0');
    return word;
}

/* An unsigned integer of many words, with the least significant first. */
typedef struct {
    int count;
    uint64_t words[BIG_WORDS];
} BigInteger;

static void big_multiply_add(BigInteger *big, uint64_t factor, uint64_t carry)
{
    for (int i = 0; i < big->count; i++) {
        Uint128 product = multiply_128(big->words[i], factor);
        big->words[i] = product.low + carry;
        carry = product.high + (big->words[i] < carry);
    }
    assert(big->count < BIG_WORDS);
    if (carry)
        big->words[big->count++] = carry;
}

/* 10^n is 5^n × 2^n, so the table's entry is the power of five, shifted to the top of its word. */
static uint64_t power_of_five(int exponent)
{
    return powers_of_ten[exponent - LOWEST_POWER].high >>
           (63 + exponent - binary_exponent(exponent));
}

/* Multiplies by 5^fives × 2^twos. A negative exponent counts as zero. */
static void big_scale(BigInteger *big, int fives, int twos)
{
    for (; fives > 0; fives -= WORD_FIVES)
        big_multiply_add(big, power_of_five(fives < WORD_FIVES ? fives : WORD_FIVES), 0);
    if (twos <= 0)
        return;
    big_multiply_add(big, UINT64_C(1) << twos % 64, 0);
    int added = twos / 64;
    assert(big->count + added <= BIG_WORDS);
    memmove(big->words + added, big->words, (size_t)big->count * sizeof *big->words);
    memset(big->words, 0, (size_t)added * sizeof *big->words);
    big->count += added;
}

static int big_compare(const BigInteger *a, const BigInteger *b)
{
    if (a->count != b->count)
        return a->count - b->count;
    int i = a->count - 1;
    while (i > 0 && a->words[i] == b->words[i])
        i--;
    return (a->words[i] > b->words[i]) - (a->words[i] < b->words[i]);
}

/* Chooses between a double and the next, by comparing the digits with the point halfway between. */
static NOINLINE double round_exactly(Digits digits, double lower)
{
    BigInteger number;
    number.count = 0;
    for (int first = 0; first < digits.count; first += WORD_DIGITS) {
        int count = digits.count - first < WORD_DIGITS ? digits.count - first : WORD_DIGITS;
        big_multiply_add(&number, power_of_five(count) << count, digits_word(digits, first, count));
    }
    uint64_t bits = bits_of(lower);
    int biased = bits >> 52 ? (int)(bits >> 52) : 1;
    BigInteger halfway;
    halfway.count = 1;
    halfway.words[0] = 2 * (bits - ((uint64_t)(biased - 1) << 52)) + 1;

    /* The two are number × 10^fives and halfway × 2^(biased - 1076). Both become integers. */
    int fives = digits.point - digits.count;
    int twos = fives - (biased - 1076);
    big_scale(&number, fives, twos);
    big_scale(&halfway, -fives, -twos);
    int order = big_compare(&number, &halfway);
    return from_bits(bits + (order ? order > 0 : bits % 2));
}

static NOINLINE double round_digits(Digits digits)
{
    if (digits.count == 0)
        return 0;
    int used = digits.count < WORD_DIGITS ? digits.count : WORD_DIGITS;
    uint64_t mantissa = digits_word(digits, 0, used);
    /* Digits left out put the number between two mantissas, which nearly always round alike. */
    double low = 0;
    double high;
    if (scale(mantissa, digits.point - used, &low) &&
        (used == digits.count ||
         (scale(mantissa + 1, digits.point - used, &high) && bits_of(low) == bits_of(high))))
        return low;
    return round_exactly(digits, low);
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
