/*
 * What a rule set's index knows about a rule that opens with a test of one field.
 *
 * A guard promises this: if the field holds a value of one of `types` that equals none of `labels`,
 * then the expression gives `otherwise`, with no error and no effect. So the rule need not be run.
 */
#ifndef RUNTIME_GUARD_H
#define RUNTIME_GUARD_H

#include "base/buffer.h"
#include "runtime/operator.h"

struct Guard {
    const Node *field; /* an OP_SLOT or an OP_OPTIONAL_SLOT: see slot_is_optional() */
    Types types;       /* it starts as every scalar; a test that coerces must narrow it */
    Value otherwise;
    Buffer labels; /* scalars */
    size_t room;   /* for this many more labels, in all the guards of a set */
    bool failed;   /* memory ran out */
};

/* Each of these returns false if there can be no guard. */

/* Adds what a node's row knows, and sets `otherwise`. */
bool guard_of(const Node *node, Guard *guard);

/* Notes the node that reads the field. Every test in one guard must read the same field. */
bool guard_field(const Node *node, Guard *guard);

/* Notes a value for which the rule must be run. It skips a container, as no scalar equals one. */
bool guard_label(Value label, Guard *guard);

#endif
