/* The nodes that the compiler makes itself, and the tables that some of them carry. */
#ifndef RUNTIME_CORE_H
#define RUNTIME_CORE_H

#include "runtime/operator.h"
#include "value/container.h"

/* The table of a node that follows a path from a local or a slot. */
typedef struct {
    uint32_t count;
    uint32_t first; /* the keys before this one name the local or the slot */
    Value constant; /* where it starts, if that is a host's constant */
    Value keys[];   /* each is a string, or a negative number for an item from an array's end */
} Path;

/* Follows one key of a Path; MISSING if there is nothing there. */
INLINE Value path_step(Value holder, Value key)
{
    if (LIKELY(key.type == ARREXP_STRING))
        return value_child(holder, key);
    if (holder.type != ARREXP_ARRAY || -key.as.number > holder.length)
        return MISSING;
    return holder.as.items[holder.length - (uint32_t)-key.as.number];
}

/* Whether a node reads a path, and fails if there is nothing there. */
bool reads_path(const Node *node);

/* Evaluates such a node, but gives MISSING if there is nothing there. */
Value read_path(Context *context, const Node *node);

/* OP_BROKEN's table. */
typedef struct {
    const char *message;
    const char *pointer;
    Position position;
} BuildError;

#endif
