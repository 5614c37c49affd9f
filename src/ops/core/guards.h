/*
 * The operators' `guard` functions, which let a rule set skip rules that cannot match. For example,
 * ["==", "$kind", "sale"] is false for every kind but "sale". See rules/index.h.
 */
#ifndef OPS_CORE_GUARDS_H
#define OPS_CORE_GUARDS_H

#include "rules/index.h"

bool guard_equal(const Node *node, Guard *guard);
bool guard_in(const Node *node, Guard *guard);
bool guard_contains(const Node *node, Guard *guard);
bool guard_match(const Node *node, Guard *guard);
bool guard_all(const Node *node, Guard *guard);
bool guard_any(const Node *node, Guard *guard);
bool guard_if(const Node *node, Guard *guard);

/* As guard_field(), but it also finds the field in ["get", "key"] and in a `coalesce` with null. */
bool guard_operand(const Node *node, Guard *guard);

#endif
