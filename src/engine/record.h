/* Reading slots, from whichever kind of data the host gave. */
#ifndef ENGINE_RECORD_H
#define ENGINE_RECORD_H

#include "engine/context.h"

INLINE Search record_search(const Record *record, const Field *field)
{
    return (Search){&field->children, record->places, record->key_scratch};
}

/* The value of a node's slot, built if this is its first use; MISSING if the data lacks it. */
Value record_read(Context *context, const Node *node);

/* Whether the data has it, as a boolean, without building it. */
Value record_has(Context *context, const Node *node);

/* The error for a slot that the data lacks. */
COLD Value record_missing(Context *context, const Node *node);

#endif
