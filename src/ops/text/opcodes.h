/* The families of operators for strings, and their opcodes. */
#ifndef OPS_TEXT_OPCODES_H
#define OPS_TEXT_OPCODES_H

#define TEXT_FAMILIES(X) X(strings_family) X(format_family) X(search_family)

#define TEXT_OPCODES(X)                                   \
    X(OP_UPCASE, op_upcase)                               \
    X(OP_DOWNCASE, op_downcase)                           \
    X(OP_CONCAT, op_concat)                               \
    X(OP_CONCAT_LEAVES, op_concat_leaves)                 \
    X(OP_JOIN, op_join)                                   \
    X(OP_NUMBER_FORMAT, op_number_format)                 \
    X(OP_NUMBER_FORMAT_KNOWN, op_number_format_known)     \
    X(OP_NUMBER_FORMAT_OPTIONS, op_number_format_options) \
    X(OP_NUMBER_FORMAT_STYLE, op_number_format_style)     \
    X(OP_TRIM, op_trim)                                   \
    X(OP_PAD_START, op_pad_start)                         \
    X(OP_PAD_END, op_pad_end)                             \
    X(OP_CONTAINS, op_contains)                           \
    X(OP_IN, op_in)                                       \
    X(OP_INDEX_OF, op_index_of)                           \
    X(OP_STARTS_WITH, op_starts_with)                     \
    X(OP_ENDS_WITH, op_ends_with)                         \
    X(OP_REPLACE, op_replace)                             \
    X(OP_SPLIT, op_split)

#endif
