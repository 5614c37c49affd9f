#include "runtime/core.h"

#include "runtime/eval.h"
#include "runtime/item.h"
#include "runtime/record.h"
#include "runtime/survey.h"
#include "json/copy.h"

Value op_constant(Context *context, const Node *node)
{
    (void)context;
    return node->constant;
}

/* If the path leads nowhere, this gives `absent`, or explains why if that is FAILURE. */
INLINE Value follow_path(Context *context, const Node *node, Value start, Value absent)
{
    const Path *path = node->table;
    Value value = start;
    for (uint32_t step = path->first; step < path->count; step++) {
        Value child = path_step(value, path->keys[step]);
        if (UNLIKELY(child.type == ARREXP_MISSING)) {
            if (!failed(absent))
                return absent;
            if (context->program->lenient && origin_is_wildcard(node->origin))
                return MISSING;
            return value.type == VALUE_FLAWED ? fail_flawed(context, node, value)
                                              : fail_missing_step(context, node, start, step);
        }
        value = child;
    }
    return usable(context, node, value);
}

/* Follows a path from the whole of a loop's item, which this builds. */
static NOINLINE Value follow_in_item(Context *context, const Node *node, Value absent)
{
    Value whole = placed(node, item_read(context, item_owning(context, node->slot), 0));
    return failed(whole) ? whole : follow_path(context, node, whole, absent);
}

Value op_slot(Context *context, const Node *node)
{
    Value value = record_read(context, node);
    if (LIKELY(value.type != ARREXP_MISSING))
        return value;
    if (node->origin->optional)
        return NULL_VALUE;
    /* The error may name the item's other members. */
    if (is_item_slot(node->slot))
        return follow_in_item(context, node, FAILURE);
    const char *label = node->origin->label;
    if (!context->program->lenient || !origin_is_wildcard(node->origin))
        return fail_missing_slot(context, node);
    if (context->record.kind != RECORD_NONE)
        return MISSING;
    /* With no data at all, JavaScript leaves a wildcard as it is. */
    size_t length = strlen(label);
    return spend(context, node, length) ? make_string(label, length) : FAILURE;
}

Value op_optional_slot(Context *context, const Node *node)
{
    Value value = record_read(context, node);
    return value.type == ARREXP_MISSING ? NULL_VALUE : value;
}

Value op_raw_slot(Context *context, const Node *node)
{
    if (is_plain_scalar(context->slots[node->slot]))
        return context->slots[node->slot];
    Unbuilt part;
    if (!record_peek(context, node, &part))
        return fail_here(node);
    Value raw = MISSING;
    if (part.place && part.form == FORM_TEXT)
        raw = json_copy(&context->heap, part.place, context->record.end, context->program->numbers);
    return raw.type == ARREXP_MISSING ? op_slot(context, node) : placed(node, raw);
}

Value op_local(Context *context, const Node *node)
{
    return usable(context, node, context->locals[node->slot]);
}

Value op_local_path(Context *context, const Node *node)
{
    return follow_path(context, node, context->locals[node->slot], FAILURE);
}

Value op_optional_local_path(Context *context, const Node *node)
{
    return follow_path(context, node, context->locals[node->slot], NULL_VALUE);
}

Value op_slot_path(Context *context, const Node *node)
{
    if (is_item_slot(node->slot))
        return follow_in_item(context, node, FAILURE);
    Value start = op_slot(context, node);
    return failed(start) ? start : follow_path(context, node, start, FAILURE);
}

static Value follow_from_slot(Context *context, const Node *node, Value absent)
{
    if (is_item_slot(node->slot))
        return follow_in_item(context, node, absent);
    Value start = record_read(context, node);
    return failed(start) ? start : follow_path(context, node, start, absent);
}

Value op_optional_slot_path(Context *context, const Node *node)
{
    return follow_from_slot(context, node, NULL_VALUE);
}

Value op_constant_path(Context *context, const Node *node)
{
    return follow_path(context, node, ((const Path *)node->table)->constant, FAILURE);
}

bool reads_path(const Node *node)
{
    return (node->opcode == OP_SLOT && !node->origin->optional) || node->opcode == OP_SLOT_PATH ||
           node->opcode == OP_LOCAL_PATH || node->opcode == OP_CONSTANT_PATH;
}

Value read_path(Context *context, const Node *node)
{
    assert(reads_path(node));
    if (node->opcode == OP_SLOT)
        return record_read(context, node);
    if (node->opcode == OP_SLOT_PATH)
        return follow_from_slot(context, node, MISSING);
    const Path *path = node->table;
    Value start = node->opcode == OP_LOCAL_PATH ? context->locals[node->slot] : path->constant;
    return follow_path(context, node, start, MISSING);
}

Value op_broken(Context *context, const Node *node)
{
    (void)context;
    const BuildError *error = node->table;
    error_set(ARREXP_ERROR_BUILD, "%s", error->message);
    error_set_pointer(error->pointer);
    error_set_position(error->position, false);
    return FAILURE;
}

Value op_finish(Context *context, const Node *node)
{
    Value result = eval(context, node->args);
    if (LIKELY(is_plain_scalar(result) && result.length <= context->heap.left.steps))
        return result;
    return finish_value(context, node, result);
}
