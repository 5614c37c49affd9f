/* Making arrays and objects, and taking objects apart. */
#include "ops/families.h"

#include "base/container.h"

static Value op_list(Context *context, const Node *node)
{
    Value *items = array_new(&context->heap, node->count);
    if (!items)
        return fail_here(node);
    if (!all_args(context, node, items))
        return FAILURE;
    return placed(node, array_seal(&context->heap, items, node->count));
}

static Value op_dict(Context *context, const Node *node)
{
    size_t count = node->count / 2;
    Member *members = object_new(&context->heap, count);
    if (!members)
        return fail_here(node);
    for (size_t i = 0; i < count; i++) {
        Value key = arg(context, node, 2 * i);
        members[i] = (Member){key, failed(key) ? key : arg(context, node, 2 * i + 1)};
        if (failed(members[i].value))
            return FAILURE;
    }
    return placed(node, object_seal(&context->heap, members, count));
}

static Value column(Context *context, const Node *node, bool keys)
{
    Value object = arg(context, node, 0);
    if (failed(object))
        return object;
    Value *items = array_new(&context->heap, object.length);
    if (!items)
        return fail_here(node);
    for (uint32_t i = 0; i < object.length; i++)
        items[i] = keys ? object.as.members[i].key : object.as.members[i].value;
    return placed(node, array_seal(&context->heap, items, object.length));
}

static Value op_keys(Context *context, const Node *node)
{
    return column(context, node, true);
}

static Value op_values(Context *context, const Node *node)
{
    return column(context, node, false);
}

static bool build_dict(Call *call)
{
    return call_parity(call, false) && call_rest(call);
}

const Operator building_operators[] = {
    {"list", op_list, 0, MANY, "", 0, NULL, "item ...", "An array"},
    {"dict", op_dict, 0, MANY, "*sx", 0, build_dict, "key value ...", "An object, keys in order"},
    {"keys", op_keys, 1, 1, "o", 0, NULL, "object", "An object's keys"},
    {"values", op_values, 1, 1, "o", 0, NULL, "object", "An object's values"},
    END_OF_FAMILY,
};
