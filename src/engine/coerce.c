#include "engine/coerce.h"

#include "base/utf8.h"
#include "engine/eval.h"

enum {
    READING_STEPS = 8
};

bool trim_to_decimal(Value *text)
{
    if (text->length == 0)
        return false;
    const char *at = text->as.string;
    const char *end = at + text->length;
    utf8_trim(&at, &end);
    *text = make_string(at, (size_t)(end - at));
    at += at < end && (*at == '+' || *at == '-');
    const char *whole = match_digits(at, end);
    at = whole ? whole : at;
    const char *fraction = at < end && *at == '.' ? match_digits(++at, end) : NULL;
    at = fraction ? fraction : at;
    if (at < end && (*at | 0x20) == 'e')
        at = match_exponent(at, end);
    return (whole || fraction) && at == end;
}

/* The digits after 0x, 0o or 0b. Bits that do not fit only need to tip the rounding. */
static double read_radix(const char *at, const char *end, int bits)
{
    uint64_t mantissa = 0;
    int exponent = 0;
    for (; at < end; at++) {
        unsigned digit = hex_value(*at);
        if (digit >> bits)
            return NAN;
        if (mantissa >> 60 == 0) {
            mantissa = mantissa << bits | digit;
        } else {
            mantissa |= digit != 0;
            exponent += exponent < DBL_MAX_EXP ? bits : 0;
        }
    }
    return ldexp((double)mantissa, exponent);
}

static double text_to_number(Value text)
{
    bool decimal = trim_to_decimal(&text);
    if (text.length == 0)
        return 0;
    const char *at = text.as.string;
    const char *end = at + text.length;
    if (decimal)
        return number_read(at, end).value;
    if (text.length > 2 && at[0] == '0' && is_letter(at[1])) {
        static const int bits[26] = {['b' - 'a'] = 1, ['o' - 'a'] = 3, ['x' - 'a'] = 4};
        int size = bits[(at[1] | 0x20) - 'a'];
        return size ? read_radix(at + 2, end, size) : (double)NAN;
    }
    size_t sign = *at == '+' || *at == '-';
    if (same_text(make_string(at + sign, text.length - sign), STRING_OF("Infinity")))
        return *at == '-' ? -HUGE_VAL : HUGE_VAL;
    return NAN;
}

Value coerce_number(Context *context, const Node *node, Value value)
{
    switch (value.type) {
    case ARREXP_NULL:
        return make_number(0);
    case ARREXP_BOOLEAN:
        return make_number(value.as.boolean);
    case ARREXP_NUMBER:
        return value;
    case ARREXP_STRING:
        if (!spend(context, node, (uint64_t)value.length + READING_STEPS))
            return FAILURE;
        return make_number(text_to_number(value));
    default:
        return make_number(NAN);
    }
}

Value coerce_text(Value value, char room[NUMBER_SIZE])
{
    switch (value.type) {
    case ARREXP_NULL:
        return STRING_OF("null");
    case ARREXP_BOOLEAN:
        return value.as.boolean ? STRING_OF("true") : STRING_OF("false");
    case ARREXP_NUMBER:
        return make_string(room, (size_t)(number_write(room, value.as.number) - room));
    case ARREXP_STRING:
        return value;
    default:
        return STRING_OF("undefined");
    }
}
