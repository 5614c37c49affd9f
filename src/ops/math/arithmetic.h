/* What arithmetic shares with the operators for Dala and JSONLogic. */
#ifndef OPS_MATH_ARITHMETIC_H
#define OPS_MATH_ARITHMETIC_H

#include "program/operator.h"

/* POWER must be last: JSONLogic has no power, and sizes its tables by it. */
typedef enum {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    LEAST,
    GREATEST,
    POWER
} Arithmetic;

/* Combines two doubles or 64-bit integers, as a call with those two arguments would. */
Value combine_two(Context *context, const Node *node, Arithmetic operation, Value a, Value b);

/* The `check` of an operator that divides: a literal 0 after the first argument is an error. */
bool check_divisors(Context *context, const Node *node);

#endif
