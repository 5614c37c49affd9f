/* The families of operators that JSONLogic lowers to, and their opcodes. */
#ifndef OPS_JSONLOGIC_OPCODES_H
#define OPS_JSONLOGIC_OPCODES_H

#define JSONLOGIC_FAMILIES(X) \
    X(jsonlogic_data_family)  \
    X(jsonlogic_logic_family) \
    X(jsonlogic_math_family)  \
    X(jsonlogic_text_family)  \
    X(jsonlogic_errors_family)

#define JSONLOGIC_OPCODES(X)                                    \
    X(OP_JSONLOGIC_VAR, op_jsonlogic_var)                       \
    X(OP_JSONLOGIC_VAL, op_jsonlogic_val)                       \
    X(OP_JSONLOGIC_EXISTS, op_jsonlogic_exists)                 \
    X(OP_JSONLOGIC_MISSING, op_jsonlogic_missing)               \
    X(OP_JSONLOGIC_ITEMS, op_jsonlogic_items)                   \
    X(OP_JSONLOGIC_BOOL, op_jsonlogic_bool)                     \
    X(OP_JSONLOGIC_AND, op_jsonlogic_and)                       \
    X(OP_JSONLOGIC_OR, op_jsonlogic_or)                         \
    X(OP_JSONLOGIC_CHAIN, op_jsonlogic_chain)                   \
    X(OP_JSONLOGIC_IN, op_jsonlogic_in)                         \
    X(OP_JSONLOGIC_SPREAD, op_jsonlogic_spread)                 \
    WITH_PAIRS(X, OP_JSONLOGIC_ADD, op_jsonlogic_add)           \
    WITH_PAIRS(X, OP_JSONLOGIC_SUBTRACT, op_jsonlogic_subtract) \
    WITH_PAIRS(X, OP_JSONLOGIC_MULTIPLY, op_jsonlogic_multiply) \
    X(OP_JSONLOGIC_JOIN, op_jsonlogic_join)                     \
    X(OP_JSONLOGIC_SUBSTR, op_jsonlogic_substr)                 \
    X(OP_JSONLOGIC_TRY, op_jsonlogic_try)                       \
    X(OP_JSONLOGIC_THROW, op_jsonlogic_throw)

#endif
