/*
 * Reads a program's slots from the record, whether the host gave JSON text, a cJSON tree or values.
 * A slot is the numbered place of a value that the program reads from the data.
 */
#ifndef DATA_RECORD_H
#define DATA_RECORD_H

#include "data/unbuilt.h"

INLINE Search record_search(const Record *record, const Field *field)
{
    return (Search){&field->children, record->places, record->key_scratch};
}

/* The value of a node's slot, built if this is its first use; MISSING if the data lacks it. */
Value record_read(Context *context, const Node *node);

/* Whether the data has a node's slot, as a boolean. It does not build the value. */
Value record_has(Context *context, const Node *node);

/*
 * Finds a slot's value in the data, so that the caller can scan it in place without building it.
 * The place is NULL if the node should be evaluated as usual: the slot is missing, or is built
 * already, or has been scanned so often that building it is cheaper. The caller places any error.
 */
bool record_peek(Context *context, const Node *node, Unbuilt *part);

/* Whether the record is known to be an array. With slots, that is never known. */
bool record_is_array(const Context *context);

/*
 * Follows an argument that gave nothing, where that is no error. It warns if the argument is a path
 * that sought a key in a record which is an array. False if memory runs out.
 */
bool record_watch_absent(Context *context, const Node *argument);

/* Whether a member of the record is known to be an object. Call record_has() before this. */
bool record_has_object(const Context *context, const Field *member);

#endif
