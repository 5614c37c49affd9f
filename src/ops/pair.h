/*
 * Specialised variants of an operator on two numbers. Each side is a constant, a slot or something
 * else, which makes nine variants. Knowing the kinds at compile time leaves a handful of
 * instructions, and no stack frame unless a side is a call.
 */
#ifndef OPS_PAIR_H
#define OPS_PAIR_H

#include "eval/eval.h"

/*
 * A slot is ready if it already holds a double. If one is not, the variant hands the call to the
 * general function before it evaluates anything.
 */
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
/* clang-format on */

#define PAIR_FUNCTION(left, right, general, form, operation)              \
    Value general##_##left##_##right(Context *context, const Node *node)  \
    {                                                                     \
        if (!pair_is_ready(context, node, SIDE_##left, SIDE_##right))     \
            return general(context, node);                                \
        return form(context, node, operation, SIDE_##left, SIDE_##right); \
    }

#define PAIR_ENTRY(left, right, opcode) [SIDE_##left][SIDE_##right] = opcode##_##left##_##right,
#define PAIR_OPCODE(left, right, X, opcode, general) \
    X(opcode##_##left##_##right, general##_##left##_##right)

/*
 * Defines the function `general` and its nine variants. `any_form` and `pair_form` are inline
 * functions that take the operation as a constant.
 */
#define DEFINE_WITH_PAIRS(general, any_form, pair_form, operation) \
    NOINLINE Value general(Context *context, const Node *node)     \
    {                                                              \
        return any_form(context, node, operation);                 \
    }                                                              \
    EACH_PAIR(PAIR_FUNCTION, general, pair_form, operation)

/* Lists an opcode and its nine variants, such as OP_ADD_SLOT_NUMBER. */
#define WITH_PAIRS(X, opcode, general) X(opcode, general) EACH_PAIR(PAIR_OPCODE, X, opcode, general)

/* Names those variants, for an operator's `pairs`. */
#define PAIRS_OF(opcode) ((const Opcode[SIDE_COUNT][SIDE_COUNT]){EACH_PAIR(PAIR_ENTRY, opcode)})

#endif
