/* The families of operators for time, and their opcodes. */
#ifndef OPS_TIME_OPCODES_H
#define OPS_TIME_OPCODES_H

#define TIME_FAMILIES(X) X(time_family)

#define TIME_OPCODES(X)                 \
    X(OP_PARSE_TIME, op_parse_time)     \
    X(OP_FORMAT_TIME, op_format_time)   \
    X(OP_TIME_PART, op_time_part)       \
    X(OP_ADD_TIME, op_add_time)         \
    X(OP_START_OF, op_start_of)         \
    X(OP_TIME_BETWEEN, op_time_between) \
    X(OP_NOW, op_now)

#endif
