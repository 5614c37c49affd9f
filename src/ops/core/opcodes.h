/* The families of operators for data, logic, comparison, choice and types, and their opcodes. */
#ifndef OPS_CORE_OPCODES_H
#define OPS_CORE_OPCODES_H

#define CHOICE_FAMILIES(X) X(compare_family) X(choice_family)
#define DATA_FAMILIES(X) X(data_family)
#define TYPE_FAMILIES(X) X(types_family)
#define OUTPUT_FAMILIES(X) X(output_family)
#define CORE_LOWERING_FAMILIES(X) X(chains_family)

#define CORE_OPCODES(X)                                     \
    X(OP_MATCH, op_match)                                   \
    X(OP_STEP, op_step)                                     \
    X(OP_INTERPOLATE, op_interpolate)                       \
    WITH_PAIRS(X, OP_EQUAL, op_equal)                       \
    X(OP_EQUAL_WORD, op_equal_word)                         \
    WITH_PAIRS(X, OP_UNEQUAL, op_unequal)                   \
    X(OP_UNEQUAL_WORD, op_unequal_word)                     \
    WITH_PAIRS(X, OP_LESS, op_less)                         \
    WITH_PAIRS(X, OP_LESS_OR_EQUAL, op_less_or_equal)       \
    WITH_PAIRS(X, OP_GREATER, op_greater)                   \
    WITH_PAIRS(X, OP_GREATER_OR_EQUAL, op_greater_or_equal) \
    X(OP_ALL_EQUAL, op_all_equal)                           \
    X(OP_INCREASING, op_increasing)                         \
    X(OP_NON_DECREASING, op_non_decreasing)                 \
    X(OP_DECREASING, op_decreasing)                         \
    X(OP_NON_INCREASING, op_non_increasing)                 \
    X(OP_GET, op_get)                                       \
    X(OP_GET_KNOWN, op_get_known)                           \
    X(OP_HAS, op_has)                                       \
    X(OP_HAS_KNOWN, op_has_known)                           \
    X(OP_AT, op_at)                                         \
    X(OP_COALESCE, op_coalesce)                             \
    X(OP_TRY, op_try)                                       \
    X(OP_ERROR, op_error)                                   \
    X(OP_NOT, op_not)                                       \
    X(OP_BOOLEAN, op_boolean)                               \
    X(OP_ALL, op_all)                                       \
    X(OP_ANY, op_any)                                       \
    X(OP_IF, op_if)                                         \
    X(OP_IF_WORDS, op_if_words)                             \
    X(OP_LET, op_let)                                       \
    X(OP_PRINT, op_print)                                   \
    X(OP_PRINTLN, op_println)                               \
    X(OP_DO, op_do)                                         \
    X(OP_PARSE_NUMBER, op_parse_number)                     \
    X(OP_PARSE_JSON, op_parse_json)                         \
    X(OP_TO_JSON, op_to_json)                               \
    X(OP_TYPEOF, op_typeof)                                 \
    X(OP_STRING, op_string)                                 \
    X(OP_TO_STRING, op_to_string)                           \
    X(OP_NUMBER, op_number)                                 \
    X(OP_TO_NUMBER, op_to_number)

#endif
