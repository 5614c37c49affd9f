/* Making arrays and objects, and taking objects apart. */
#include "ops/family.h"

#include "value/container.h"

Value op_list(Context *context, const Node *node)
{
    Value *items = array_new(&context->heap, node->count);
    if (!items)
        return fail_here(node);
    if (!all_args(context, node, items))
        return FAILURE;
    return placed(node, array_seal(&context->heap, items, node->count));
}

Value op_dict(Context *context, const Node *node)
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

/* The keys are constant and distinct, so none is evaluated or searched for. */
Value op_dict_known(Context *context, const Node *node)
{
    size_t count = node->count / 2;
    Member *members = object_new(&context->heap, count);
    if (!members)
        return fail_here(node);
    for (size_t i = 0; i < count; i++) {
        members[i] = (Member){node->args[2 * i].constant, eval(context, &node->args[2 * i + 1])};
        if (failed(members[i].value))
            return FAILURE;
    }
    return placed(node, object_seal_distinct(&context->heap, members, count));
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

Value op_keys(Context *context, const Node *node)
{
    return column(context, node, true);
}

Value op_values(Context *context, const Node *node)
{
    return column(context, node, false);
}

static bool has_known_keys(Call *call)
{
    const Node *node = call->node;
    bool known = node->count / 2 <= SMALL_OBJECT;
    for (uint32_t i = 0; known && i < node->count; i += 2) {
        known = literal_arg(node, i).type == ARREXP_STRING;
        for (uint32_t earlier = 0; known && earlier < i; earlier += 2)
            known = !same_text(node->args[earlier].constant, node->args[i].constant);
    }
    return known;
}

static bool build_dict(Call *call)
{
    return call_parity(call, false) && call_rest(call);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "list", .arguments = "item ...", .summary = "An array",
     .min_args = 0, .max_args = MANY, .gives = TYPE_ARRAY, .flags = HOLDS, .opcode = OP_LIST},
    {.name = "dict", .arguments = "key value ...", .summary = "An object, keys in order",
     .min_args = 0, .max_args = MANY, .takes = "*sx", .gives = TYPE_OBJECT, .flags = HOLDS,
     .opcode = OP_DICT, .build = build_dict,
     .variants = VARIANTS({.opcode = OP_DICT_KNOWN, .fast_path = true, .fits = has_known_keys})},
    {.name = "keys", .arguments = "object", .summary = "An object's keys",
     .min_args = 1, .max_args = 1, .takes = "o", .gives = TYPE_ARRAY, .opcode = OP_KEYS},
    {.name = "values", .arguments = "object", .summary = "An object's values",
     .min_args = 1, .max_args = 1, .takes = "o", .gives = TYPE_ARRAY, .opcode = OP_VALUES},
};
/* clang-format on */

DEFINE_FAMILY(building_family, rows);
