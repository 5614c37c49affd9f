/* The families of operators for patterns, and their opcodes. */
#ifndef OPS_REGEX_OPCODES_H
#define OPS_REGEX_OPCODES_H

#define PATTERN_FAMILIES(X) X(patterns_family)

#define PATTERN_OPCODES(X)                  \
    X(OP_MATCHES, op_matches)               \
    X(OP_MATCHES_BY_DFA, op_matches_by_dfa) \
    X(OP_CAPTURE, op_capture)               \
    X(OP_FIND_ALL, op_find_all)             \
    X(OP_SUBSTITUTE, op_substitute)         \
    X(OP_SPLIT_ON, op_split_on)

#endif
