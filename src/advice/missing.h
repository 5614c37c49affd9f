/*
 * The error for a path that the data lacks. It surveys the keys that are there, to suggest the one
 * that the author meant.
 */
#ifndef ADVICE_MISSING_H
#define ADVICE_MISSING_H

#include "program/context.h"

/* The error for a slot that the data lacks. */
COLD Value fail_missing_slot(Context *context, const Node *node);

/* The error for a node's path, which starts from `start` and lacks the key at `index`. */
COLD Value fail_missing_key(Context *context, const Node *node, Value start, uint32_t index);

#endif
