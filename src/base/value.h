/* Values. They are the public arrexp_value, two words that travel in registers. */
#ifndef BASE_VALUE_H
#define BASE_VALUE_H

#include "base/bytes.h"

#include <arrexp/arrexp.h>

typedef arrexp_value Value;
typedef arrexp_member Member;

/*
 * A token of the data that has no faithful value: a number that would print back as another, or a
 * string with a lone surrogate. It holds the token's text, lies harmless in a container, and is an
 * error where it is used. No host ever sees one.
 */
#define VALUE_FLAWED ((arrexp_type)(ARREXP_ERROR + 1))

/* Built from whole words, as gcc would otherwise assemble the fields on the stack. */
INLINE Value make_value(arrexp_type type, size_t length, uint64_t payload)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    uint64_t words[2] = {(uint64_t)type << 32 | length, payload};
#else
    uint64_t words[2] = {(uint64_t)length << 32 | type, payload};
#endif
    Value value;
    _Static_assert(sizeof value == sizeof words, "a value is two words");
    memcpy(&value, words, sizeof value);
    return value;
}

/* The payload word that starts with these bytes. */
INLINE uint64_t payload_of(const void *bytes, size_t size)
{
    uint64_t payload = 0;
    memcpy(&payload, bytes, size);
    return payload;
}

INLINE Value make_view(arrexp_type type, const void *start, size_t length)
{
    return make_value(type, length, payload_of(&start, sizeof start));
}

INLINE Value make_string(const char *text, size_t length)
{
    return make_view(ARREXP_STRING, text, length);
}

INLINE Value make_number(double number)
{
    return make_value(ARREXP_NUMBER, 0, payload_of(&number, sizeof number));
}

INLINE Value make_boolean(bool boolean)
{
    const bool yes = true;
    return make_value(ARREXP_BOOLEAN, 0, boolean * payload_of(&yes, sizeof yes));
}

/* In a lenient evaluation, MISSING is also JavaScript's undefined. */
#define MISSING make_value(ARREXP_MISSING, 0, 0)
#define NULL_VALUE make_value(ARREXP_NULL, 0, 0)
#define FAILURE make_value(ARREXP_ERROR, 0, 0)
#define STRING_OF(literal) make_string("" literal, sizeof(literal) - 1)

INLINE bool failed(Value value)
{
    return UNLIKELY(value.type == ARREXP_ERROR);
}

INLINE bool is_nullish(Value value)
{
    return value.type <= ARREXP_NULL;
}

/* Null, a boolean, a number or a string. */
INLINE bool is_scalar(Value value)
{
    return (unsigned)value.type - ARREXP_NULL <= ARREXP_STRING - ARREXP_NULL;
}

INLINE bool is_container(Value value)
{
    return value.type == ARREXP_ARRAY || value.type == ARREXP_OBJECT;
}

INLINE bool is_truthy(Value value)
{
    if (LIKELY(value.type == ARREXP_BOOLEAN))
        return value.as.boolean;
    if (value.type == ARREXP_NUMBER)
        return value.as.number < 0 || value.as.number > 0;
    return value.type == ARREXP_STRING ? value.length != 0 : is_container(value);
}

/* For two strings. */
INLINE bool same_text(Value a, Value b)
{
    return a.length == b.length && bytes_equal(a.as.string, b.as.string, a.length);
}

#endif
