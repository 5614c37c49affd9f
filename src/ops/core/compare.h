/* What the comparisons share with those that front ends lower to. */
#ifndef OPS_CORE_COMPARE_H
#define OPS_CORE_COMPARE_H

#include "compile/call.h"

typedef enum {
    EQUAL,
    UNEQUAL,
    LESS,
    LESS_OR_EQUAL,
    GREATER,
    GREATER_OR_EQUAL
} Relation;

INLINE bool holds(Relation relation, double a, double b)
{
    switch (relation) {
    case EQUAL:
        return a == b;
    case UNEQUAL:
        return a != b;
    case LESS:
        return a < b;
    case LESS_OR_EQUAL:
        return a <= b;
    case GREATER:
        return a > b;
    default:
        return a >= b;
    }
}

/* Compares two numbers or two strings. Gives a boolean, or FAILURE. */
Value compare_alike(Context *context, const Node *node, Relation relation, Value a, Value b);

/* Whether OP_EQUAL_WORD or OP_UNEQUAL_WORD fits a call, which this then prepares. */
bool compares_slot_with_word(Call *call);

#endif
