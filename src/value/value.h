/*
 * The value model.
 *
 * A value is two words: a type and a length, then a double, a boolean or a pointer. It is the
 * public arrexp_value, so nothing is converted on its way to or from a host. It is passed and
 * returned by value, in two registers.
 *
 * A value owns nothing. A string points into the record's text, the program or the evaluation's
 * heap, and a container points to its items in that heap. Nothing changes a value once it is made,
 * so values share their parts freely, and all of them are released at once when the next evaluation
 * resets the heap. There is no reference counting and no collector.
 *
 * A number is a double, unless it is a 64-bit integer: see value/numeric.h.
 *
 * Three types are not JSON's. MISSING is a field that the data lacks. FAILURE says that the
 * thread's error is set, and each caller passes it up. VALUE_FLAWED is described below.
 */
#ifndef VALUE_VALUE_H
#define VALUE_VALUE_H

#include "base/bytes.h"

#include <arrexp/arrexp.h>

typedef arrexp_value Value;
typedef arrexp_member Member;

/* Internal types are numbered down from here, which leaves the public enum room to grow. */
enum {
    HIGHEST_TYPE = 14
};

/*
 * A flawed value stands for a token of the data that no value can hold: a number that would print
 * back as another, or a string with a lone surrogate. It keeps the token's text. It may sit in a
 * container, and is an error only where it is used, so no host ever sees one.
 */
#define VALUE_FLAWED ((arrexp_type)HIGHEST_TYPE)

/* A set of types has one bit for each. The bit above the highest type is left for a flag. */
typedef uint16_t Types;

#define TYPE_BIT(type) (1U << (type))

enum {
    TYPE_NULL = TYPE_BIT(ARREXP_NULL),
    TYPE_BOOLEAN = TYPE_BIT(ARREXP_BOOLEAN),
    TYPE_NUMBER = TYPE_BIT(ARREXP_NUMBER),
    TYPE_STRING = TYPE_BIT(ARREXP_STRING),
    TYPE_ARRAY = TYPE_BIT(ARREXP_ARRAY),
    TYPE_OBJECT = TYPE_BIT(ARREXP_OBJECT),
    TYPE_INT64 = TYPE_BIT(ARREXP_INTEGER),
    TYPE_RAW = TYPE_BIT(ARREXP_RAW), /* only in a finished result, so no operator meets one */
    ANY_SCALAR = TYPE_NULL | TYPE_BOOLEAN | TYPE_NUMBER | TYPE_INT64 | TYPE_STRING,
    ANY_VALUE = ANY_SCALAR | TYPE_ARRAY | TYPE_OBJECT,
};

_Static_assert(ARREXP_MISSING == 0, "zeroed memory must read as missing values");
_Static_assert(!((ANY_VALUE | TYPE_RAW | TYPE_BIT(ARREXP_ERROR)) >> VALUE_FLAWED),
               "the public types must stay below the library's own");

/* Builds a value from two whole words, since gcc would assemble separate fields on the stack. */
INLINE Value make_value(arrexp_type type, size_t length, uint64_t payload)
{
    assert(length <= UINT32_MAX);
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

/* A value's second word, with these bytes first and zeros after them. */
INLINE uint64_t payload_of(const void *bytes, size_t size)
{
    uint64_t payload = 0;
    memcpy(&payload, bytes, size);
    return payload;
}

/* A value that points to `length` bytes, items or members which it does not own. */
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
    return value.type == ARREXP_MISSING || value.type == ARREXP_NULL;
}

/* Null, a boolean, a double or a string. The fast paths can use these with no further check. */
INLINE bool is_plain_scalar(Value value)
{
    arrexp_type type = value.type;
    return type == ARREXP_NULL || type == ARREXP_BOOLEAN || type == ARREXP_NUMBER ||
           type == ARREXP_STRING;
}

INLINE bool is_int64(Value value)
{
    return UNLIKELY(value.type == ARREXP_INTEGER);
}

INLINE bool is_number(Value value)
{
    return LIKELY(value.type == ARREXP_NUMBER) || is_int64(value);
}

INLINE bool is_scalar(Value value)
{
    return is_plain_scalar(value) || is_int64(value);
}

/* The type as an expression sees it, where a 64-bit integer is a number. */
INLINE arrexp_type json_type(Value value)
{
    return is_int64(value) ? ARREXP_NUMBER : value.type;
}

INLINE bool is_container(Value value)
{
    return value.type == ARREXP_ARRAY || value.type == ARREXP_OBJECT;
}

/* The items of an array, or any other value by itself. */
typedef struct {
    const Value *items;
    uint32_t count;
} Spread;

INLINE Spread spread(const Value *value)
{
    return value->type == ARREXP_ARRAY ? (Spread){value->as.items, value->length}
                                       : (Spread){value, 1};
}

INLINE bool is_truthy(Value value)
{
    if (LIKELY(value.type == ARREXP_BOOLEAN))
        return value.as.boolean;
    if (value.type == ARREXP_NUMBER)
        return value.as.number < 0 || value.as.number > 0;
    return value.type == ARREXP_STRING
               ? value.length != 0
               : is_container(value) || is_int64(value) || value.type == ARREXP_RAW;
}

/* Both values must be strings. */
INLINE bool same_text(Value a, Value b)
{
    return a.length == b.length && bytes_equal(a.as.string, b.as.string, a.length);
}

#endif
