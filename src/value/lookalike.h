/*
 * Finds values that compare differently from how they read: 404 and "404", which are not equal, or
 * "9.50" and "120.00", of which the first is the greater. These serve only warnings, so they charge
 * no steps, and they pass over long text.
 */
#ifndef VALUE_LOOKALIKE_H
#define VALUE_LOOKALIKE_H

#include "value/coerce.h"

enum {
    LONGEST_LOOKALIKE = 48 /* bytes of text */
};

/* The values of other types that read as one scalar does. For 1, those are "1" and true. */
typedef struct {
    size_t count;
    Value values[2];
    char room[NUMBER_SIZE]; /* holds the text of one */
} Lookalikes;

/* Finds those that have one of these types. */
void lookalikes_of(Value value, Types types, Lookalikes *found);

/* Whether `other` is one of the value's lookalikes. */
bool looks_like(Value value, Value other);

/* A quick test that rules out most pairs. */
INLINE bool may_look_alike(Value a, Value b)
{
    return a.type != b.type && !is_nullish(a) && !is_nullish(b) && json_type(a) != json_type(b);
}

/* The same for the items of an array, which are judged by the first and the last. */
INLINE bool may_hold_lookalike(Value array, Value value)
{
    return array.length && (may_look_alike(value, array.as.items[0]) ||
                            may_look_alike(value, array.as.items[array.length - 1]));
}

/* Why the order of two strings is not the order of what they spell. */
typedef enum {
    TEXT_ORDER_SOUND,
    TEXT_ORDER_NUMBERS, /* they are numbers, whose order is the opposite */
    TEXT_ORDER_TIMES,   /* they are ISO 8601 times with different offsets */
} TextOrder;

TextOrder text_order_of(Value a, Value b);

/* A quick test that rules out most strings. It lets through digits, signs and points. */
INLINE bool may_spell_quantity(Value text)
{
    return text.length - 1 < LONGEST_LOOKALIKE && *text.as.string >= '+' && *text.as.string <= '9';
}

#endif
