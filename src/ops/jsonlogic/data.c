/*
 * JSONLogic's operators that read data. The first argument of each is the root, which is the value
 * to look in (the reference calls it the holder). It may be a path that the data lacks.
 */
#include "ops/jsonlogic/jsonlogic.h"

#include "data/item.h"
#include "data/record.h"
#include "value/container.h"

static Value eval_root(Context *context, const Node *node)
{
    const Node *root = node->args;
    Value value = reads_path(root) ? read_path(context, root) : eval(context, root);
    return value.type != ARREXP_MISSING || record_watch_absent(context, root) ? value : FAILURE;
}

/* Looks up a key in a string: "length", or in a lenient program the index of a character. */
static Value follow_key_in_text(Context *context, const Node *node, Value text, Value key)
{
    if (!charge(context, node, text.length))
        return FAILURE;
    size_t length = jsonlogic_length(context, text);
    if (same_text(key, STRING_OF("length")))
        return make_number((double)length);
    size_t position = key_position(key);
    if (position >= length || !is_lenient(context))
        return MISSING;
    return jsonlogic_cut(context, node, text, position, position + 1);
}

/* Follows one key. If `members_only`, a length or a string's character is not found. */
static Value follow_key(Context *context, const Node *node, Value root, Value key,
                        bool members_only)
{
    if (!charge(context, node, key_steps(key) + search_steps(root)))
        return FAILURE;
    if (!members_only && root.type == ARREXP_STRING)
        return follow_key_in_text(context, node, root, key);
    if (!members_only && root.type == ARREXP_ARRAY && same_text(key, STRING_OF("length")))
        return make_number(root.length);
    return usable(context, node, value_child(root, key));
}

static bool is_present(Value value)
{
    return value.type != ARREXP_MISSING && !failed(value);
}

/* Follows a path whose keys are joined by dots. A null or empty path gives `value` itself. */
static Value follow_dots(Context *context, const Node *node, Value value, Value path)
{
    if (is_nullish(path) || (path.type == ARREXP_STRING && path.length == 0))
        return value;
    char room[NUMBER_SIZE];
    path = jsonlogic_text(context, node, path, room);
    if (failed(path))
        return path;
    for (size_t start = 0; start <= path.length && is_present(value);) {
        const char *key = path.as.string + start;
        const char *dot = memchr(key, '.', path.length - start);
        size_t length = dot ? (size_t)(dot - key) : path.length - start;
        value = follow_key(context, node, value, make_string(key, length), false);
        start += length + 1;
    }
    return value;
}

Value op_jsonlogic_var(Context *context, const Node *node)
{
    Value value = eval_root(context, node);
    if (!failed(value) && node->count > 1) {
        Value path = eval(context, &node->args[1]);
        value = failed(path) ? path : follow_dots(context, node, value, path);
    }
    if (value.type != ARREXP_MISSING)
        return value;
    return node->count > 2 ? arg(context, node, 2) : NULL_VALUE;
}

/* Follows the second argument, which is one key or an array of them. */
static Value follow_keys(Context *context, const Node *node, bool members_only)
{
    Value value = eval_root(context, node);
    if (failed(value) || node->count == 1)
        return value;
    Value argument = arg(context, node, 1);
    if (failed(argument))
        return argument;
    Spread keys = spread(&argument);
    for (uint32_t i = 0; i < keys.count && is_present(value); i++) {
        if (is_container(keys.items[i]))
            return jsonlogic_refuse(context, &node->args[1], &invalid_arguments,
                                    "strings and numbers as keys", keys.items[i]);
        char room[NUMBER_SIZE];
        Value key = jsonlogic_text(context, node, keys.items[i], room);
        value = failed(key) ? key : follow_key(context, node, value, key, members_only);
    }
    return value;
}

Value op_jsonlogic_val(Context *context, const Node *node)
{
    Value value = follow_keys(context, node, false);
    return value.type == ARREXP_MISSING ? NULL_VALUE : value;
}

Value op_jsonlogic_exists(Context *context, const Node *node)
{
    const Node *root = node->args;
    if (node->count == 1 && root->opcode == OP_SLOT && reads_path(root) &&
        !is_item_slot(root->slot))
        return record_has(context, root);
    Value value = follow_keys(context, node, true);
    return failed(value) ? value : make_boolean(is_present(value));
}

/* What `var` gives for a path, or for an array of a path and a fallback. */
static Value look_up(Context *context, const Node *node, Value root, Value path)
{
    Spread args = spread(&path);
    Value value = args.count ? follow_dots(context, node, root, args.items[0]) : root;
    return value.type == ARREXP_MISSING && args.count > 1 ? args.items[1] : value;
}

Value op_jsonlogic_missing(Context *context, const Node *node)
{
    Value root = eval_root(context, node);
    Value paths = failed(root) ? root : arg(context, node, 1);
    if (failed(paths))
        return paths;
    if (paths.length && paths.as.items[0].type == ARREXP_ARRAY)
        paths = paths.as.items[0];
    Value *missing = array_new(&context->heap, paths.length);
    if (!missing || !heap_charge(&context->heap, paths.length))
        return fail_here(node);
    size_t count = 0;
    for (uint32_t i = 0; i < paths.length; i++) {
        Value value = look_up(context, node, root, paths.as.items[i]);
        if (failed(value))
            return value;
        if (is_nullish(value) || (value.type == ARREXP_STRING && value.length == 0))
            missing[count++] = paths.as.items[i];
    }
    return placed(node, array_seal(&context->heap, missing, count));
}

Value op_jsonlogic_items(Context *context, const Node *node)
{
    Value value = eval(context, &node->args[0]);
    if (value.type == ARREXP_ARRAY || failed(value))
        return value;
    if (value.type == ARREXP_NULL && node->count > 1)
        return arg(context, node, 1);
    if (!is_lenient(context))
        return jsonlogic_refuse(context, node->args, &invalid_arguments, "an array", value);
    return placed(node, array_of(&context->heap, &value, 0));
}

static bool build_reader(Call *call)
{
    /* The operator reads a path itself and does not evaluate it, so a trace must not wrap it. */
    if (reads_path(call->node->args))
        call->node->args->accepts = 0;
    return true;
}

/* If there is no path to follow, the slot replaces the call, so that fast paths for slots apply. */
static bool build_var(Call *call)
{
    Node *node = call->node;
    if (node->count > 1 || node->args->opcode != OP_SLOT)
        return build_reader(call);
    Node slot = *node->args;
    slot.accepts = node->accepts;
    slot.ast = node->ast;
    slot.absent = ABSENT_NULL;
    *node = slot;
    return true;
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("jsonlogic-var", "holder [path [fallback]]", 1, 3, .gives = ANY_VALUE,
               .first = {ROLE_VALUE, ROLE_VALUE, ROLE_LAZY}),
     .summary = "What a dotted path leads to; else the fallback, or null",
     .opcode = OP_JSONLOGIC_VAR, .build = build_var},
    {SIGNATURE("jsonlogic-val", "holder keys", 2, 2, .gives = ANY_VALUE),
     .summary = "What a key or an array of keys leads to, or null", .opcode = OP_JSONLOGIC_VAL,
     .build = build_reader},
    {SIGNATURE("jsonlogic-exists", "holder [keys]", 1, 2, .gives = TYPE_BOOLEAN),
     .summary = "Whether the keys lead to anything", .opcode = OP_JSONLOGIC_EXISTS,
     .build = build_reader},
    {SIGNATURE("jsonlogic-missing", "holder paths", 2, 2, .takes = "xa", .gives = TYPE_ARRAY),
     .summary = "The dotted paths that lead to nothing, null or \"\"",
     .opcode = OP_JSONLOGIC_MISSING, .build = build_reader},
    {SIGNATURE("jsonlogic-items", "value [array]", 1, 2, .takes = "xa", .gives = TYPE_ARRAY,
               .flags = KEEPS_ARRAYS),
     .summary = "A value that must be an array; the second stands in for null",
     .opcode = OP_JSONLOGIC_ITEMS},
};
/* clang-format on */

DEFINE_FAMILY(jsonlogic_data_family, operators);
