/*
 * Variants of an operator on two numbers, one for each kind of node on each side. Knowing the kinds
 * at compile time leaves a handful of instructions, and no stack frame unless a side is a call.
 */
#ifndef OPS_PAIR_H
#define OPS_PAIR_H

#include "engine/call.h"
#include "engine/eval.h"

typedef enum {
    SIDE_NUMBER, /* a constant one */
    SIDE_SLOT,
    SIDE_OTHER,
    SIDE_COUNT
} Side;

/* False sends the call to its general form, before anything has been evaluated. */
INLINE bool side_is_ready(const Context *context, const Node *argument, Side side)
{
    return side != SIDE_SLOT || LIKELY(context->slots[argument->slot].type == ARREXP_NUMBER);
}

INLINE bool pair_is_ready(const Context *context, const Node *node, Side left, Side right)
{
    return side_is_ready(context, &node->args[0], left) &&
           side_is_ready(context, &node->args[1], right);
}

/* As eval(), for a side that is ready. */
INLINE Value eval_side(Context *context, const Node *argument, Side side)
{
    if (side == SIDE_OTHER)
        return dispatch(context, argument);
    return make_number(side == SIDE_SLOT ? context->slots[argument->slot].as.number
                                         : argument->constant.as.number);
}

/* clang-format off */
#define EACH_PAIR(F, ...)                                                                          \
    F(NUMBER, NUMBER, __VA_ARGS__) F(NUMBER, SLOT, __VA_ARGS__) F(NUMBER, OTHER, __VA_ARGS__)      \
    F(SLOT, NUMBER, __VA_ARGS__) F(SLOT, SLOT, __VA_ARGS__) F(SLOT, OTHER, __VA_ARGS__)            \
    F(OTHER, NUMBER, __VA_ARGS__) F(OTHER, SLOT, __VA_ARGS__) F(OTHER, OTHER, __VA_ARGS__)

#define PAIR_ROW(left, right, general) {.run = general##_##left##_##right, .flags = SETTLED},
/* clang-format on */

#define PAIR_FUNCTION(left, right, general, form, operation)                    \
    static Value general##_##left##_##right(Context *context, const Node *node) \
    {                                                                           \
        if (!pair_is_ready(context, node, SIDE_##left, SIDE_##right))           \
            return general(context, node);                                      \
        return form(context, node, operation, SIDE_##left, SIDE_##right);       \
    }

/* The variants of `general`, made from an inline `form`; and their rows, to follow its own. */
#define DEFINE_PAIRS(general, form, operation) EACH_PAIR(PAIR_FUNCTION, general, form, operation)
#define PAIR_ROWS(general) EACH_PAIR(PAIR_ROW, general)

enum {
    AFTER_PAIRS = 1 + SIDE_COUNT * SIDE_COUNT /* the next variant */
};

/* Compiles the arguments and, if there are two, picks their variant. */
bool build_pair(Call *call);

#endif
