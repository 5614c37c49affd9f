#include "engine/core.h"

#include "base/container.h"
#include "engine/eval.h"
#include "engine/record.h"

static Value op_constant(Context *context, const Node *node)
{
    (void)context;
    return node->constant;
}

static Value op_slot(Context *context, const Node *node)
{
    Value value = record_read(context, node);
    if (LIKELY(value.type != ARREXP_MISSING))
        return value;
    const char *label = node->origin->label;
    if (!context->program->lenient || label[0] != '$')
        return record_missing(context, node);
    if (context->record.kind != RECORD_NONE)
        return MISSING;
    /* With no data at all, JavaScript leaves a wildcard as it is. */
    size_t length = strlen(label);
    return spend(context, node, length) ? make_string(label, length) : FAILURE;
}

static Value op_optional_slot(Context *context, const Node *node)
{
    Value value = record_read(context, node);
    return value.type == ARREXP_MISSING ? NULL_VALUE : value;
}

static Value op_local(Context *context, const Node *node)
{
    return usable(context, node, context->locals[node->slot]);
}

static COLD Value path_missing(Context *context, const Node *node, Value holder, uint32_t step)
{
    const Path *path = node->table;
    Value key = path->keys[step];
    Gap gap = {key, path->keys[step - 1], holder.type, nearest_start(key.as.string, key.length)};
    for (uint32_t i = 0; holder.type == ARREXP_OBJECT && !context->quiet && i < holder.length;
         i++) {
        Value name = holder.as.members[i].key;
        if (!nearest_offer(&gap.nearest, name.as.string, name.length))
            break;
    }
    return fail_missing(context, node, &gap);
}

static Value op_local_path(Context *context, const Node *node)
{
    const Path *path = node->table;
    Value value = context->locals[node->slot];
    for (uint32_t step = 1; step < path->count; step++) {
        Value child = value_child(value, path->keys[step]);
        if (UNLIKELY(child.type == ARREXP_MISSING)) {
            if (node->opcode == OP_OPTIONAL_LOCAL_PATH)
                return NULL_VALUE;
            if (context->program->lenient)
                return MISSING;
            return value.type == VALUE_FLAWED ? fail_flawed(context, node, value)
                                              : path_missing(context, node, value, step);
        }
        value = child;
    }
    return usable(context, node, value);
}

static Value op_broken(Context *context, const Node *node)
{
    (void)context;
    const BuildError *error = node->table;
    error_set(ARREXP_ERROR_BUILD, "%s", error->message);
    error_set_pointer(error->pointer);
    error_set_position(error->position, false);
    return FAILURE;
}

static Value op_settle(Context *context, const Node *node)
{
    Value result = eval(context, node->args);
    if (LIKELY(is_scalar(result) && result.length <= context->heap.left.steps))
        return result;
    return settle(context, node, result);
}

const Operator core_operators[] = {
    [OP_CONSTANT] = {.run = op_constant},
    [OP_SLOT] = {.run = op_slot},
    [OP_OPTIONAL_SLOT] = {.run = op_optional_slot},
    [OP_LOCAL] = {.run = op_local},
    [OP_LOCAL_PATH] = {.run = op_local_path},
    [OP_OPTIONAL_LOCAL_PATH] = {.run = op_local_path},
    [OP_BROKEN] = {.run = op_broken},
    [OP_TRACE] = {.run = op_trace},
    [OP_SETTLE] = {.run = op_settle},
    [OP_HOST] = {.run = op_host, .flags = UNFOLDED},
    [OP_PURE_HOST] = {.run = op_host},
    END_OF_FAMILY,
};
