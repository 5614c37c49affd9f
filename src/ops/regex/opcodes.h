/* The families of operators for regexes, and their opcodes. */
#ifndef OPS_REGEX_OPCODES_H
#define OPS_REGEX_OPCODES_H

#define REGEX_FAMILIES(X) X(regex_family)

#define REGEX_OPCODES(X)                    \
    X(OP_MATCHES, op_matches)               \
    X(OP_MATCHES_BY_DFA, op_matches_by_dfa) \
    X(OP_CAPTURE, op_capture)               \
    X(OP_FIND_ALL, op_find_all)             \
    X(OP_SUBSTITUTE, op_substitute)         \
    X(OP_SPLIT_ON, op_split_on)

#endif
