/* What arithmetic shares with the operators that front ends lower to. */
#ifndef OPS_MATH_ARITHMETIC_H
#define OPS_MATH_ARITHMETIC_H

#include "program/operator.h"

/* ORDER OPERATIONS: POWER is last. */
typedef enum {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    LEAST,
    GREATEST,
    POWER
} Operation;

/* Combines two numbers of either kind, as a call with those two arguments would. */
Value combine_two(Context *context, const Node *node, Operation operation, Value a, Value b);

#endif
