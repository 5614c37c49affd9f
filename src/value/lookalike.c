/* Reads short text as a number, a boolean or a time, to see whether it was meant as one. */
#include "value/lookalike.h"

#include "base/utf8.h"

/* The decimal number that a string spells; MISSING if it spells none. */
static Value spelled_number(Value text)
{
    if (!may_spell_quantity(text) || !trim_to_decimal(&text))
        return MISSING;
    return js_number(text, NUMBERS_INT64);
}

/* ---- Equality ---- */

static Value as_boolean(Value value)
{
    if (value.type == ARREXP_NUMBER && (value.as.number == 0 || value.as.number == 1))
        return make_boolean(value.as.number == 1);
    if (value.type == ARREXP_STRING &&
        (same_text(value, STRING_OF("true")) || same_text(value, STRING_OF("false"))))
        return make_boolean(*value.as.string == 't');
    return MISSING;
}

static void add(Lookalikes *found, Value value)
{
    if (value.type != ARREXP_MISSING)
        found->values[found->count++] = value;
}

void lookalikes_of(Value value, Types types, Lookalikes *found)
{
    found->count = 0;
    if (!is_scalar(value) || value.type == ARREXP_NULL)
        return;
    if (types & TYPE_STRING && value.type != ARREXP_STRING)
        add(found, coerce_text(value, found->room));
    if (types & TYPE_NUMBER && !is_number(value))
        add(found,
            value.type == ARREXP_STRING ? spelled_number(value) : make_number(value.as.boolean));
    if (types & TYPE_BOOLEAN)
        add(found, as_boolean(value));
}

bool looks_like(Value value, Value other)
{
    Lookalikes found;
    lookalikes_of(value, (Types)TYPE_BIT(json_type(other)), &found);
    if (!found.count)
        return false;
    Value alike = found.values[0];
    if (is_number(other))
        return nearest_double(alike) == nearest_double(other) && number_order(alike, other) == 0;
    return other.type == ARREXP_STRING ? same_text(alike, other)
                                       : alike.as.boolean == other.as.boolean;
}

/* ---- Order ---- */

/* Whether text starts with the characters of a shape, in which 0 stands for any digit. */
static bool has_shape(const char *at, const char *end, const char *shape)
{
    for (; *shape; shape++, at++) {
        if (at == end || !(*shape == '0' ? is_digit(*at) : *at == *shape))
            return false;
    }
    return true;
}

/* Reads the offset of an ISO 8601 time as a number, such as -530. False if there is none. */
static bool read_offset(Value text, int *offset)
{
    enum {
        DATE_LENGTH = sizeof "2026-03-01" - 1
    };
    const char *at = text.as.string;
    const char *end = at + text.length;
    if (text.length <= DATE_LENGTH || !has_shape(at, end, "0000-00-00"))
        return false;
    at += DATE_LENGTH;
    if (!has_shape(at, end, "T00:00") && !has_shape(at, end, " 00:00"))
        return false;
    while (at < end && *at != '+' && *at != '-')
        at++;
    *offset = 0;
    if (!has_shape(at + (at < end), end, "00"))
        return end[-1] == 'Z';
    int sign = *at == '-' ? -1 : 1;
    for (int weight = 1000; ++at < end; weight /= is_digit(*at) ? 10 : 1)
        *offset += is_digit(*at) ? sign * weight * (*at - '0') : 0;
    return true;
}

TextOrder text_order_of(Value a, Value b)
{
    if (!may_spell_quantity(a) || !may_spell_quantity(b))
        return TEXT_ORDER_SOUND;
    int offsets[2];
    if (read_offset(a, &offsets[0]))
        return read_offset(b, &offsets[1]) && offsets[0] != offsets[1] ? TEXT_ORDER_TIMES
                                                                       : TEXT_ORDER_SOUND;
    Value x = spelled_number(a);
    Value y = is_number(x) ? spelled_number(b) : MISSING;
    int order = is_number(y) ? number_order(x, y) : 0;
    size_t shared;
    return order && (order < 0) !=
                        (utf8_order(a.as.string, a.length, b.as.string, b.length, &shared) < 0)
               ? TEXT_ORDER_NUMBERS
               : TEXT_ORDER_SOUND;
}
