#include "runtime/guard.h"

bool guard_of(const Node *node, Guard *guard)
{
    if (node->opcode == OP_FINISH)
        node = node->args;
    const Operator *row = has_arguments(node) ? node->origin->row : NULL;
    return row && row->guard && row->guard(node, guard);
}

bool guard_field(const Node *node, Guard *guard)
{
    if (node->opcode != OP_SLOT && node->opcode != OP_OPTIONAL_SLOT)
        return false;
    if (!guard->field)
        guard->field = node;
    return slot_is_optional(guard->field) == slot_is_optional(node) &&
           guard->field->slot == node->slot;
}

bool guard_label(Value label, Guard *guard)
{
    if (!guard->room)
        return false;
    guard->room--;
    if (!is_scalar(label))
        return is_container(label);
    guard->failed = !buffer_append(&guard->labels, &label, sizeof label);
    return !guard->failed;
}
