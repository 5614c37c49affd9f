/* Reading numbers from text, and text from scalars, by JavaScript's rules. */
#include "value/coerce.h"

#include "base/utf8.h"
#include "value/numeric.h"

#include <float.h>
#include <math.h>

/* The end of the longest decimal number that starts at `at`; NULL if none does. */
static const char *match_decimal(const char *at, const char *end)
{
    at += at < end && (*at == '+' || *at == '-');
    const char *whole = match_digits(at, end);
    at = whole ? whole : at;
    const char *fraction = at < end && *at == '.' ? match_digits(++at, end) : NULL;
    at = fraction ? fraction : at;
    if (!whole && !fraction)
        return NULL;
    const char *exponent = at < end && (*at | 0x20) == 'e' ? match_exponent(at, end) : NULL;
    return exponent ? exponent : at;
}

bool trim_to_decimal(Value *text)
{
    if (text->length == 0)
        return false;
    const char *at = text->as.string;
    const char *end = at + text->length;
    utf8_trim(&at, &end);
    *text = make_string(at, (size_t)(end - at));
    return match_decimal(at, end) == end;
}

bool looks_like_json(Value text)
{
    return text.length && (*text.as.string == '{' || *text.as.string == '[');
}

/* Reads the digits after 0x, 0o or 0b. Bits that do not fit in 64 matter only to the rounding. */
static Value read_radix(const char *at, const char *end, int bits, NumberMode numbers)
{
    uint64_t mantissa = 0;
    int exponent = 0;
    for (; at < end; at++) {
        unsigned digit = hex_value(*at);
        if (digit >> bits)
            return make_number(NAN);
        if (mantissa >> (64 - bits) == 0) {
            mantissa = mantissa << bits | digit;
        } else {
            mantissa |= digit != 0;
            exponent += exponent < DBL_MAX_EXP ? bits : 0;
        }
    }
    if (numbers == NUMBERS_INT64 && exponent == 0)
        return make_integer((Integer){false, mantissa});
    return make_number(ldexp((double)mantissa, exponent));
}

/* Reads Infinity, with or without a sign. Anything else is NaN. */
static double read_infinity(Value text)
{
    const char *at = text.as.string;
    size_t sign = *at == '+' || *at == '-';
    if (same_text(make_string(at + sign, text.length - sign), STRING_OF("Infinity")))
        return *at == '-' ? -HUGE_VAL : HUGE_VAL;
    return NAN;
}

/* Reads trimmed text that is not decimal: empty, 0x, 0o, 0b or Infinity. Anything else is NaN. */
static Value read_other_notation(Value text, NumberMode numbers)
{
    if (text.length == 0)
        return make_number(0);
    const char *at = text.as.string;
    if (text.length > 2 && at[0] == '0' && is_letter(at[1])) {
        static const int bits[26] = {['b' - 'a'] = 1, ['o' - 'a'] = 3, ['x' - 'a'] = 4};
        int size = bits[(at[1] | 0x20) - 'a'];
        return size ? read_radix(at + 2, at + text.length, size, numbers) : make_number(NAN);
    }
    return make_number(read_infinity(text));
}

static Value text_to_number(Value text, NumberMode numbers)
{
    if (!trim_to_decimal(&text))
        return read_other_notation(text, numbers);
    NumberReading reading = number_read(text.as.string, text.as.string + text.length);
    Value number = number_from_reading(text.as.string, reading, numbers);
    return is_int64(number) ? number : make_number(reading.value);
}

Value js_number(Value value, NumberMode numbers)
{
    switch (value.type) {
    case ARREXP_NULL:
        return make_number(0);
    case ARREXP_BOOLEAN:
        return make_number(value.as.boolean);
    case ARREXP_NUMBER:
    case ARREXP_INTEGER:
        return value;
    case ARREXP_STRING:
        return text_to_number(value, numbers);
    default:
        return make_number(NAN);
    }
}

Value js_parse_float(Value text)
{
    if (text.length == 0)
        return make_number(NAN);
    const char *at = text.as.string;
    const char *end = at + text.length;
    utf8_trim(&at, &end);
    const char *stop = match_decimal(at, end);
    if (stop)
        return make_number(number_read(at, stop).value);
    size_t length = strlen("Infinity") + (at < end && (*at == '+' || *at == '-'));
    bool fits = length <= (size_t)(end - at);
    return make_number(fits ? read_infinity(make_string(at, length)) : (double)NAN);
}

Value coerce_text(Value value, char room[NUMBER_SIZE])
{
    switch (value.type) {
    case ARREXP_NULL:
        return STRING_OF("null");
    case ARREXP_BOOLEAN:
        return value.as.boolean ? STRING_OF("true") : STRING_OF("false");
    case ARREXP_NUMBER:
    case ARREXP_INTEGER:
        return make_string(room, (size_t)(numeric_write(room, value) - room));
    case ARREXP_STRING:
        return value;
    default:
        return STRING_OF("undefined");
    }
}
