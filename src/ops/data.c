/* Reading the data, literals, and the parts of arrays and objects. */
#include "ops/families.h"

#include "base/container.h"
#include "engine/record.h"

/* Variants, for calls with no object. Their table is a node that reads a slot. */
enum {
    IN_RECORD = 1,
    KNOWN_KEY = 2,
};

/* The member that `get` or `has` asks for; MISSING if there is none. */
static Value look_up(Context *context, const Node *node)
{
    Value key = arg(context, node, 0);
    if (failed(key) || !spend(context, node, key_steps(key)))
        return FAILURE;
    Value holder = node->count == 2 ? arg(context, node, 1) : dispatch(context, node->table);
    return failed(holder) ? holder : value_child(holder, key);
}

static Value op_get(Context *context, const Node *node)
{
    Value member = look_up(context, node);
    return member.type == ARREXP_MISSING ? NULL_VALUE : usable(context, node, member);
}

static Value op_has(Context *context, const Node *node)
{
    Value member = look_up(context, node);
    return failed(member) ? member : make_boolean(member.type != ARREXP_MISSING);
}

static Value op_get_known(Context *context, const Node *node)
{
    return dispatch(context, node->table);
}

static Value op_has_known(Context *context, const Node *node)
{
    return record_has(context, node->table);
}

static Value op_at(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    Value array = args[1];
    if (is_whole_within(args[0].as.number, 0, (int32_t)array.length - 1))
        return usable(context, node, array.as.items[(uint32_t)args[0].as.number]);
    return fail_index(context, &node->args[0], array.length, args[0]);
}

static bool build_literal(Call *call)
{
    return compile_literal(call->compiler, call->node, call->next);
}

static bool build_data(Call *call)
{
    return compile_slot(call->compiler, call->node, OP_SLOT, &call->compiler->program->record);
}

static bool is_known_key(const Node *key)
{
    return is_constant(key) && key->constant.type == ARREXP_STRING &&
           !(key->constant.length && memchr(key->constant.as.string, 0, key->constant.length));
}

/* A key that is known now reads one field; any other needs the whole record. */
static bool build_look_up(Call *call)
{
    if (!call_rest(call))
        return false;
    if (call->node->count == 2)
        return true;
    Node *reader = call_table(call, sizeof *reader);
    if (!reader)
        return false;
    Program *program = call->compiler->program;
    const Node *key = &call->node->args[0];
    Field *field = &program->record;
    if (is_known_key(key))
        field = program_field(program, field, key->constant);
    call_use_variant(call, is_known_key(key) ? KNOWN_KEY : IN_RECORD);
    reader->origin = call->node->origin;
    return compile_slot(call->compiler, reader, OP_OPTIONAL_SLOT, field);
}

/* clang-format off */
const Operator data_operators[] = {
    {"literal", NULL, 1, 1, "", 0, build_literal, "json", "Any JSON, as it is written"},
    {"data", NULL, 0, 0, "", 0, build_data, "", "The whole record"},
    {"get", op_get, 1, 2, "so", 0, build_look_up, "key [object]",
     "A member of the data or of an object; null if absent"},
    {.run = op_get, .flags = UNFOLDED},
    {.run = op_get_known, .flags = UNFOLDED},
    {"has", op_has, 1, 2, "so", 0, build_look_up, "key [object]",
     "Whether the data or an object has a key"},
    {.run = op_has, .flags = UNFOLDED},
    {.run = op_has_known, .flags = UNFOLDED},
    {"at", op_at, 2, 2, "na", 0, NULL, "index array", "An array's item, counted from 0"},
    END_OF_FAMILY,
};
/* clang-format on */
