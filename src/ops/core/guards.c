/* Deriving guards from comparisons, searches, logic and choices. */
#include "ops/core/guards.h"

#include "ops/family.h"

bool guard_operand(const Node *node, Guard *guard)
{
    if (node->opcode == OP_GET_KNOWN)
        return guard_field(node->table, guard);
    if (node->opcode == OP_COALESCE && node->count == 2 && literal_arg(node, 1).type == ARREXP_NULL)
        return guard_field(&node->args[0], guard);
    return guard_field(node, guard);
}

static bool otherwise_false(Guard *guard)
{
    guard->otherwise = make_boolean(false);
    return true;
}

static bool otherwise_last(const Node *node, Guard *guard)
{
    guard->otherwise = literal_arg(node, node->count - 1);
    return is_scalar(guard->otherwise);
}

bool guard_equal(const Node *node, Guard *guard)
{
    size_t label = is_constant(&node->args[1]);
    return guard_operand(&node->args[!label], guard) &&
           guard_label(literal_arg(node, label), guard) && otherwise_false(guard);
}

static bool guard_items(Value array, Guard *guard)
{
    for (uint32_t i = 0; i < array.length; i++) {
        if (!guard_label(array.as.items[i], guard))
            return false;
    }
    return true;
}

static bool guard_search(const Node *node, size_t haystack, Guard *guard)
{
    Value array = literal_arg(node, haystack);
    return array.type == ARREXP_ARRAY && guard_operand(&node->args[!haystack], guard) &&
           guard_items(array, guard) && otherwise_false(guard);
}

bool guard_in(const Node *node, Guard *guard)
{
    return guard_search(node, 1, guard);
}

bool guard_contains(const Node *node, Guard *guard)
{
    return guard_search(node, 0, guard);
}

bool guard_match(const Node *node, Guard *guard)
{
    bool guarded = guard_operand(&node->args[0], guard);
    for (uint32_t i = 1; guarded && i + 1 < node->count; i += 2) {
        Value labels = node->args[i].constant;
        guarded =
            labels.type == ARREXP_ARRAY ? guard_items(labels, guard) : guard_label(labels, guard);
    }
    return guarded && otherwise_last(node, guard);
}

/* Whether a condition is falsy for every value but the labels. */
static bool guard_condition(const Node *condition, Guard *guard)
{
    return guard_of(condition, guard) && !is_truthy(guard->otherwise);
}

bool guard_all(const Node *node, Guard *guard)
{
    return node->count && guard_condition(&node->args[0], guard) && otherwise_false(guard);
}

bool guard_any(const Node *node, Guard *guard)
{
    for (uint32_t i = 0; i < node->count; i++) {
        if (!guard_condition(&node->args[i], guard))
            return false;
    }
    return node->count && otherwise_false(guard);
}

bool guard_if(const Node *node, Guard *guard)
{
    for (uint32_t i = 0; i + 1 < node->count; i += 2) {
        if (!guard_condition(&node->args[i], guard))
            return false;
    }
    return otherwise_last(node, guard);
}
