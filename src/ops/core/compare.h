/* What the comparison operators share with `if`, `in` and JSONLogic's comparisons. */
#ifndef OPS_CORE_COMPARE_H
#define OPS_CORE_COMPARE_H

#include "advice/warn.h"
#include "compile/call.h"
#include "eval/eval.h"
#include "rules/index.h"
#include "value/compare.h"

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

/* Whether a call can be a word test. If so, this stores the word in the node. */
bool compares_slot_with_word(Call *call);

/*
 * The `guard` of a call that is false unless argument number `operand` reads a field that equals
 * one of some labels. For example, ["==", "$kind", "sale"] is false for every kind but "sale", so a
 * rule set can skip it. See rules/index.h.
 */
bool guard_labels(const Node *node, size_t operand, const Value *labels, size_t count,
                  Guard *guard);

bool guard_equal(const Node *node, Guard *guard);

/* As value_equal(), with its errors placed at `node`. Gives a boolean, or FAILURE. */
INLINE Value test_equal(Context *context, const Node *node, Value a, Value b)
{
    Value equal = value_equal(&context->heap, a, b);
    if (LIKELY(equal.type == ARREXP_BOOLEAN))
        return equal;
    if (failed(equal))
        fail_here(node);
    else
        fail_flawed(context, node, equal);
    return FAILURE;
}

/* The same for two arguments of a comparison, with a warning if they only look alike. */
INLINE Value test_sides(Context *context, const Node *node, Value a, Value b)
{
    if (UNLIKELY(may_look_alike(a, b)) && is_watching(context, WATCH_TYPES) &&
        !warn_if_alike(context, node, a, b))
        return fail_here(node);
    return test_equal(context, node, a, b);
}

/*
 * A word is a constant string of up to eight bytes, which fits in one register. A word test is an
 * OP_EQUAL_WORD or OP_UNEQUAL_WORD node, which compares a slot with a word. The next two functions
 * give the slot, and say whether a string equals the word.
 */

INLINE const Value *word_slot(const Context *context, const Node *test)
{
    return &context->slots[test->args[0].slot];
}

INLINE bool is_the_word(const Node *test, const Value *text)
{
    return text->length == test->args[1].constant.length &&
           bytes_pack(text->as.string, text->length) == test->word;
}

#endif
