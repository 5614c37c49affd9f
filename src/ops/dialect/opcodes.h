/* The families of operators for Dala and Elise, and their opcodes. */
#ifndef OPS_DIALECT_OPCODES_H
#define OPS_DIALECT_OPCODES_H

#define DIALECT_FAMILIES(X) X(dialect_family)

#define DIALECT_OPCODES(X)                \
    X(OP_DALA_CONCAT, op_dala_concat)     \
    X(OP_DALA_BOOL, op_dala_bool)         \
    X(OP_DALA_SUM, op_dala_sum)           \
    X(OP_DALA_ROUND, op_dala_round)       \
    X(OP_DALA_MOD, op_dala_mod)           \
    X(OP_DALA_AT_LEAST, op_dala_at_least) \
    X(OP_ELISE_BOOL, op_elise_bool)       \
    X(OP_ELISE_AND, op_elise_and)         \
    X(OP_ELISE_OR, op_elise_or)           \
    X(OP_ELISE_SHOWN, op_elise_shown)

#endif
