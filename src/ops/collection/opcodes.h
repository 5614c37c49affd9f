/* The families of operators for arrays and objects, and their opcodes. */
#ifndef OPS_COLLECTION_OPCODES_H
#define OPS_COLLECTION_OPCODES_H

#define COLLECTION_FAMILIES(X) X(containers_family) X(loops_family) X(keyed_family)

#define COLLECTION_OPCODES(X)             \
    X(OP_LIST, op_list)                   \
    X(OP_DICT, op_dict)                   \
    X(OP_DICT_KNOWN, op_dict_known)       \
    X(OP_KEYS, op_keys)                   \
    X(OP_VALUES, op_values)               \
    X(OP_MAP, op_map)                     \
    X(OP_FILTER, op_filter)               \
    X(OP_SOME, op_some)                   \
    X(OP_EVERY, op_every)                 \
    X(OP_REDUCE, op_reduce)               \
    X(OP_SUM, op_sum)                     \
    X(OP_COLLECT_FUSED, op_collect_fused) \
    X(OP_SOME_FUSED, op_some_fused)       \
    X(OP_EVERY_FUSED, op_every_fused)     \
    X(OP_REDUCE_FUSED, op_reduce_fused)   \
    X(OP_SUM_FUSED, op_sum_fused)         \
    X(OP_LENGTH_FUSED, op_length_fused)   \
    X(OP_LENGTH_SLOT, op_length_slot)     \
    X(OP_LENGTH, op_length)               \
    X(OP_SLICE, op_slice)                 \
    X(OP_MERGE, op_merge)                 \
    X(OP_PICK, op_pick)                   \
    X(OP_OMIT, op_omit)                   \
    X(OP_ENTRIES, op_entries)             \
    X(OP_FROM_ENTRIES, op_from_entries)   \
    X(OP_APPEND, op_append)               \
    X(OP_FLATTEN, op_flatten)             \
    X(OP_REVERSE, op_reverse)             \
    X(OP_RANGE, op_range)                 \
    X(OP_FIRST, op_first)                 \
    X(OP_LAST, op_last)                   \
    X(OP_FIND, op_find)                   \
    X(OP_MIN_BY, op_min_by)               \
    X(OP_MAX_BY, op_max_by)               \
    X(OP_UNIQUE, op_unique)               \
    X(OP_GROUP_BY, op_group_by)           \
    X(OP_SORT, op_sort)

#endif
