/*
 * What every family of operators includes. A family is the table of operators at the end of a file.
 *
 * Each opcode is listed once, beside its function. The enumeration, the declarations and the
 * dispatch table are all made from that list, so no entry can be missing or out of place.
 */
#ifndef OPS_FAMILY_H
#define OPS_FAMILY_H

#include "compile/call.h"
#include "eval/nodes.h"
#include "ops/pair.h"

#define OPERATOR_OPCODES(X)                                     \
    /* Arithmetic and maths */                                  \
    WITH_PAIRS(X, OP_ADD, op_add)                               \
    X(OP_ADD_LENIENT, op_add_lenient)                           \
    WITH_PAIRS(X, OP_SUBTRACT, op_subtract)                     \
    X(OP_NEGATE, op_negate)                                     \
    WITH_PAIRS(X, OP_MULTIPLY, op_multiply)                     \
    WITH_PAIRS(X, OP_DIVIDE, op_divide)                         \
    X(OP_REMAINDER, op_remainder)                               \
    X(OP_POWER, op_power)                                       \
    WITH_PAIRS(X, OP_MIN, op_min)                               \
    WITH_PAIRS(X, OP_MAX, op_max)                               \
    X(OP_MIN_OF_ONE, op_min_of_one)                             \
    X(OP_MAX_OF_ONE, op_max_of_one)                             \
    X(OP_MEAN, op_mean)                                         \
    X(OP_INVERT, op_invert)                                     \
    X(OP_SQRT, op_sqrt)                                         \
    X(OP_FABS, op_fabs)                                         \
    X(OP_FLOOR, op_floor)                                       \
    X(OP_CEIL, op_ceil)                                         \
    X(OP_ROUND, op_round)                                       \
    X(OP_TRUNC, op_trunc)                                       \
    X(OP_CLAMP, op_clamp)                                       \
    X(OP_SIN, op_sin)                                           \
    X(OP_COS, op_cos)                                           \
    X(OP_TAN, op_tan)                                           \
    X(OP_ASIN, op_asin)                                         \
    X(OP_ACOS, op_acos)                                         \
    X(OP_ATAN, op_atan)                                         \
    X(OP_EXP, op_exp)                                           \
    X(OP_LOG, op_log)                                           \
    X(OP_LOG10, op_log10)                                       \
    X(OP_LOG2, op_log2)                                         \
    /* Choice, comparison, data, output and types */            \
    X(OP_MATCH, op_match)                                       \
    X(OP_STEP, op_step)                                         \
    X(OP_INTERPOLATE, op_interpolate)                           \
    WITH_PAIRS(X, OP_EQUAL, op_equal)                           \
    X(OP_EQUAL_WORD, op_equal_word)                             \
    WITH_PAIRS(X, OP_UNEQUAL, op_unequal)                       \
    X(OP_UNEQUAL_WORD, op_unequal_word)                         \
    WITH_PAIRS(X, OP_LESS, op_less)                             \
    WITH_PAIRS(X, OP_LESS_OR_EQUAL, op_less_or_equal)           \
    WITH_PAIRS(X, OP_GREATER, op_greater)                       \
    WITH_PAIRS(X, OP_GREATER_OR_EQUAL, op_greater_or_equal)     \
    X(OP_ALL_EQUAL, op_all_equal)                               \
    X(OP_INCREASING, op_increasing)                             \
    X(OP_NON_DECREASING, op_non_decreasing)                     \
    X(OP_DECREASING, op_decreasing)                             \
    X(OP_NON_INCREASING, op_non_increasing)                     \
    X(OP_GET, op_get)                                           \
    X(OP_GET_KNOWN, op_get_known)                               \
    X(OP_HAS, op_has)                                           \
    X(OP_HAS_KNOWN, op_has_known)                               \
    X(OP_AT, op_at)                                             \
    X(OP_COALESCE, op_coalesce)                                 \
    X(OP_TRY, op_try)                                           \
    X(OP_ERROR, op_error)                                       \
    X(OP_NOT, op_not)                                           \
    X(OP_BOOLEAN, op_boolean)                                   \
    X(OP_ALL, op_all)                                           \
    X(OP_ANY, op_any)                                           \
    X(OP_IF, op_if)                                             \
    X(OP_IF_WORDS, op_if_words)                                 \
    X(OP_LET, op_let)                                           \
    X(OP_PRINT, op_print)                                       \
    X(OP_PRINTLN, op_println)                                   \
    X(OP_DO, op_do)                                             \
    X(OP_PARSE_NUMBER, op_parse_number)                         \
    X(OP_PARSE_JSON, op_parse_json)                             \
    X(OP_TO_JSON, op_to_json)                                   \
    X(OP_TYPEOF, op_typeof)                                     \
    X(OP_STRING, op_string)                                     \
    X(OP_TO_STRING, op_to_string)                               \
    X(OP_NUMBER, op_number)                                     \
    X(OP_TO_NUMBER, op_to_number)                               \
    /* Strings */                                               \
    X(OP_UPCASE, op_upcase)                                     \
    X(OP_DOWNCASE, op_downcase)                                 \
    X(OP_CONCAT, op_concat)                                     \
    X(OP_CONCAT_LEAVES, op_concat_leaves)                       \
    X(OP_JOIN, op_join)                                         \
    X(OP_NUMBER_FORMAT, op_number_format)                       \
    X(OP_NUMBER_FORMAT_KNOWN, op_number_format_known)           \
    X(OP_NUMBER_FORMAT_OPTIONS, op_number_format_options)       \
    X(OP_NUMBER_FORMAT_STYLE, op_number_format_style)           \
    X(OP_TRIM, op_trim)                                         \
    X(OP_PAD_START, op_pad_start)                               \
    X(OP_PAD_END, op_pad_end)                                   \
    X(OP_CONTAINS, op_contains)                                 \
    X(OP_IN, op_in)                                             \
    X(OP_INDEX_OF, op_index_of)                                 \
    X(OP_STARTS_WITH, op_starts_with)                           \
    X(OP_ENDS_WITH, op_ends_with)                               \
    X(OP_REPLACE, op_replace)                                   \
    X(OP_SPLIT, op_split)                                       \
    /* Hashes, versions and addresses */                        \
    X(OP_HASH, op_hash)                                         \
    X(OP_COMPARE_VERSIONS, op_compare_versions)                 \
    X(OP_IN_NETWORK, op_in_network)                             \
    X(OP_IN_KNOWN_NETWORK, op_in_known_network)                 \
    /* Regular expressions */                                   \
    X(OP_MATCHES, op_matches)                                   \
    X(OP_MATCHES_BY_DFA, op_matches_by_dfa)                     \
    X(OP_CAPTURE, op_capture)                                   \
    X(OP_FIND_ALL, op_find_all)                                 \
    X(OP_SUBSTITUTE, op_substitute)                             \
    X(OP_SPLIT_ON, op_split_on)                                 \
    /* Time */                                                  \
    X(OP_PARSE_TIME, op_parse_time)                             \
    X(OP_FORMAT_TIME, op_format_time)                           \
    X(OP_TIME_PART, op_time_part)                               \
    X(OP_ADD_TIME, op_add_time)                                 \
    X(OP_START_OF, op_start_of)                                 \
    X(OP_TIME_BETWEEN, op_time_between)                         \
    X(OP_NOW, op_now)                                           \
    /* Arrays and objects */                                    \
    X(OP_LIST, op_list)                                         \
    X(OP_DICT, op_dict)                                         \
    X(OP_DICT_KNOWN, op_dict_known)                             \
    X(OP_KEYS, op_keys)                                         \
    X(OP_VALUES, op_values)                                     \
    X(OP_MAP, op_map)                                           \
    X(OP_FILTER, op_filter)                                     \
    X(OP_SOME, op_some)                                         \
    X(OP_EVERY, op_every)                                       \
    X(OP_REDUCE, op_reduce)                                     \
    X(OP_SUM, op_sum)                                           \
    X(OP_COLLECT_FUSED, op_collect_fused)                       \
    X(OP_SOME_FUSED, op_some_fused)                             \
    X(OP_EVERY_FUSED, op_every_fused)                           \
    X(OP_REDUCE_FUSED, op_reduce_fused)                         \
    X(OP_SUM_FUSED, op_sum_fused)                               \
    X(OP_LENGTH_FUSED, op_length_fused)                         \
    X(OP_LENGTH_SLOT, op_length_slot)                           \
    X(OP_LENGTH, op_length)                                     \
    X(OP_SLICE, op_slice)                                       \
    X(OP_MERGE, op_merge)                                       \
    X(OP_PICK, op_pick)                                         \
    X(OP_OMIT, op_omit)                                         \
    X(OP_ENTRIES, op_entries)                                   \
    X(OP_FROM_ENTRIES, op_from_entries)                         \
    X(OP_APPEND, op_append)                                     \
    X(OP_FLATTEN, op_flatten)                                   \
    X(OP_REVERSE, op_reverse)                                   \
    X(OP_RANGE, op_range)                                       \
    X(OP_FIRST, op_first)                                       \
    X(OP_LAST, op_last)                                         \
    X(OP_FIND, op_find)                                         \
    X(OP_MIN_BY, op_min_by)                                     \
    X(OP_MAX_BY, op_max_by)                                     \
    X(OP_UNIQUE, op_unique)                                     \
    X(OP_GROUP_BY, op_group_by)                                 \
    X(OP_SORT, op_sort)                                         \
    /* JSONLogic */                                             \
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
    X(OP_JSONLOGIC_THROW, op_jsonlogic_throw)                   \
    /* Dala and Elise */                                        \
    X(OP_DALA_CONCAT, op_dala_concat)                           \
    X(OP_DALA_BOOL, op_dala_bool)                               \
    X(OP_DALA_SUM, op_dala_sum)                                 \
    X(OP_DALA_ROUND, op_dala_round)                             \
    X(OP_DALA_MOD, op_dala_mod)                                 \
    X(OP_DALA_AT_LEAST, op_dala_at_least)                       \
    X(OP_ELISE_BOOL, op_elise_bool)                             \
    X(OP_ELISE_AND, op_elise_and)                               \
    X(OP_ELISE_OR, op_elise_or)                                 \
    X(OP_ELISE_SHOWN, op_elise_shown)

enum {
    LAST_COMPILER_OPCODE = COMPILER_OPCODE_COUNT - 1,
    OPERATOR_OPCODES(OPCODE_ENUMERATOR) OPCODE_COUNT
};

_Static_assert(OPCODE_COUNT - 1 <= (Opcode)-1, "every opcode must fit in a node");

OPERATOR_OPCODES(OPCODE_DECLARATION)

/* The operators of one source file. */
typedef struct {
    const Operator *operators;
    size_t count;
} Family;

/* The index of names is sized by this. A family that outgrows it should be split. */
enum {
    LARGEST_FAMILY = 24
};

#define DEFINE_FAMILY(name, operators)                    \
    const Family name = {operators, COUNT_OF(operators)}; \
    _Static_assert(COUNT_OF(operators) <= LARGEST_FAMILY, "the family has too many operators")

#endif
