/* Numbers the distinct values that it is shown, in order of first appearance, and keeps copies. */
#ifndef QUERY_GROUPS_H
#define QUERY_GROUPS_H

#include "value/set.h"

/* Zeroed groups are empty and ready. */
typedef struct {
    ValueSet keys;
    Buffer json; /* these two hold the latest value, if it had to be rebuilt */
    Arena rebuilt;
} Groups;

/* Finds or adds a value's group. The heap holds the groups. After a failure, they are unusable. */
bool groups_enter(Groups *groups, Heap *heap, Value value, size_t *number);

void groups_free(Groups *groups);

#endif
