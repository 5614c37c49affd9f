/* Looking over the data where a path stopped, for the keys that its author might have meant. */
#ifndef ADVICE_MISSING_H
#define ADVICE_MISSING_H

#include "program/context.h"

/* The error for a slot that the data lacks. */
COLD Value fail_missing_slot(Context *context, const Node *node);

/* The error for a node's Path, which starts from `start` and lacks the key at `step`. */
COLD Value fail_missing_key(Context *context, const Node *node, Value start, uint32_t step);

#endif
