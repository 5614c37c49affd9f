/* The families of operators for numbers, and their opcodes. */
#ifndef OPS_MATH_OPCODES_H
#define OPS_MATH_OPCODES_H

#define ARITHMETIC_FAMILIES(X) X(arithmetic_family)
#define MATH_FAMILIES(X) X(functions_family)
#define MATH_LOWERING_FAMILIES(X) X(difference_family)

#define MATH_OPCODES(X)                     \
    WITH_PAIRS(X, OP_ADD, op_add)           \
    X(OP_ADD_LENIENT, op_add_lenient)       \
    WITH_PAIRS(X, OP_SUBTRACT, op_subtract) \
    X(OP_NEGATE, op_negate)                 \
    WITH_PAIRS(X, OP_MULTIPLY, op_multiply) \
    WITH_PAIRS(X, OP_DIVIDE, op_divide)     \
    X(OP_REMAINDER, op_remainder)           \
    X(OP_POWER, op_power)                   \
    WITH_PAIRS(X, OP_MIN, op_min)           \
    WITH_PAIRS(X, OP_MAX, op_max)           \
    X(OP_MIN_OF_ONE, op_min_of_one)         \
    X(OP_MAX_OF_ONE, op_max_of_one)         \
    X(OP_MEAN, op_mean)                     \
    X(OP_INVERT, op_invert)                 \
    X(OP_SQRT, op_sqrt)                     \
    X(OP_FABS, op_fabs)                     \
    X(OP_FLOOR, op_floor)                   \
    X(OP_CEIL, op_ceil)                     \
    X(OP_ROUND, op_round)                   \
    X(OP_TRUNC, op_trunc)                   \
    X(OP_CLAMP, op_clamp)                   \
    X(OP_SIN, op_sin)                       \
    X(OP_COS, op_cos)                       \
    X(OP_TAN, op_tan)                       \
    X(OP_ASIN, op_asin)                     \
    X(OP_ACOS, op_acos)                     \
    X(OP_ATAN, op_atan)                     \
    X(OP_EXP, op_exp)                       \
    X(OP_LOG, op_log)                       \
    X(OP_LOG10, op_log10)                   \
    X(OP_LOG2, op_log2)

#endif
