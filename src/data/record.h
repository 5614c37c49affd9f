/* Reading slots, from whichever kind of data the host gave. */
#ifndef DATA_RECORD_H
#define DATA_RECORD_H

#include "data/unbuilt.h"

INLINE Search record_search(const Record *record, const Field *field)
{
    return (Search){&field->children, record->places, record->key_scratch};
}

/* The value of a node's slot, built if this is its first use; MISSING if the data lacks it. */
Value record_read(Context *context, const Node *node);

/* Whether the data has it, as a boolean, without building it. */
Value record_has(Context *context, const Node *node);

/*
 * Finds what a node's slot holds, so that the caller can go through it without building it. The
 * place is NULL if the node should be evaluated as usual: the slot is missing, or is built already,
 * or has been gone through so often that building it is cheaper. An error has no place yet.
 */
bool record_peek(Context *context, const Node *node, Unbuilt *part);

/* Whether the record is known to be an array. With slots, that is never known. */
bool record_is_array(const Context *context);

/* Whether one of its own members is known to be an object. Call `record_has` before this. */
bool record_has_object(const Context *context, const Field *member);

#endif
