/* Reading the data, literals, and the parts of arrays and objects. */
#include "ops/family.h"

#include "ops/block/functions.h"
#include "runtime/record.h"
#include "runtime/warn.h"
#include "value/container.h"

/* The table of a call of `get` or `has` with no object. */
typedef struct {
    Node node;          /* reads a slot; it comes first, so the table is also a Node */
    const Field *inner; /* for a known key such as "a.b", the field "a"; otherwise NULL */
} Reader;

/* The member that `get` or `has` asks for; MISSING if there is none. */
static Value look_up(Context *context, const Node *node)
{
    Value key = arg(context, node, 0);
    if (failed(key) || !spend(context, node, key_steps(key)))
        return FAILURE;
    Value holder = node->count == 2 ? arg(context, node, 1) : dispatch(context, node->table);
    Value member = failed(holder) ? holder : value_child(holder, key);
    if (member.type != ARREXP_MISSING || !is_container(holder))
        return member;
    bool survived = holder.type == ARREXP_ARRAY ? warn_of_array_record(context, node)
                                                : warn_of_absent_key(context, node, holder, key);
    return survived ? member : fail_here(node);
}

Value op_get(Context *context, const Node *node)
{
    Value member = look_up(context, node);
    return member.type == ARREXP_MISSING ? NULL_VALUE : usable(context, node, member);
}

Value op_has(Context *context, const Node *node)
{
    Value member = look_up(context, node);
    return failed(member) ? member : make_boolean(member.type != ARREXP_MISSING);
}

Value op_has_known(Context *context, const Node *node)
{
    const Reader *reader = node->table;
    Value found = record_has(context, &reader->node);
    if (failed(found) || found.as.boolean)
        return found;
    bool survived = true;
    if (UNLIKELY(record_is_array(context)))
        survived = warn_of_array_record(context, node);
    else if (UNLIKELY(reader->inner) && record_has_object(context, reader->inner))
        survived = warn_of_path(context, node, node->args[0].constant);
    return survived ? found : fail_here(node);
}

Value op_get_known(Context *context, const Node *node)
{
    Value value = dispatch(context, node->table);
    return value.type == ARREXP_NULL && failed(op_has_known(context, node)) ? FAILURE : value;
}

/* Follows the refusal of an index. `at` does not count from the end, since `index-of` gives -1. */
static COLD Value advise_on_index(const Context *context, Value index)
{
    if (context->quiet || !is_whole_within(nearest_double(index), -INT32_MAX, -1))
        return FAILURE;
    error_append("; for the last item, use last");
    if (index.as.number < -1)
        error_append("; for one before it, use first on a slice from this index");
    return FAILURE;
}

Value op_at(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    Value array = args[1];
    if (is_whole_within(args[0].as.number, 0, (int32_t)array.length - 1))
        return usable(context, node, array.as.items[(uint32_t)args[0].as.number]);
    fail_index(context, &node->args[0], array.length, args[0]);
    return array.length ? advise_on_index(context, args[0]) : FAILURE;
}

static bool check_at(Context *context, const Node *node)
{
    Value index = literal_arg(node, 0);
    if (!is_number(index) || is_whole_within(nearest_double(index), 0, INT32_MAX))
        return true;
    fail_argument(context, &node->args[0], "a whole index from 0 up", index);
    return !failed(advise_on_index(context, index));
}

static bool build_literal(Call *call)
{
    return compile_literal(call->compiler, call->node, call->next);
}

static bool build_data(Call *call)
{
    return compile_slot(call->compiler, call->node, OP_SLOT, &call->compiler->program->record);
}

/* Compiles the next argument as a key of a Path. FAILURE if it is none. */
static Value take_key(Call *call)
{
    const Node *node = call_literal(call);
    if (!node)
        return FAILURE;
    Value key = node->constant;
    if (key.type == ARREXP_STRING)
        return key;
    if (key.type != ARREXP_NUMBER || !is_whole_within(key.as.number, -INT32_MAX, INT32_MAX)) {
        call_refuse(call, node, "a literal string or whole number", key);
        if (key.type == ARREXP_ARRAY)
            error_append("; for a key that is computed, use get or at");
        return FAILURE;
    }
    if (key.as.number < 0)
        return key;
    char digits[DIGITS_SIZE];
    size_t length = (size_t)(integer_write(digits, (uint64_t)key.as.number) - digits);
    const char *text = arena_copy(&call->compiler->program->arena, digits, length);
    return text ? make_string(text, length) : fail_here(node);
}

static bool build_field(Call *call)
{
    Path *path = compile_new_path(call->compiler, call->node->origin, call->node->count);
    if (!path)
        return false;
    for (uint32_t i = 0; i < path->count; i++) {
        path->keys[i] = take_key(call);
        if (failed(path->keys[i]))
            return false;
    }
    return compile_path(call->compiler, call->node, path);
}

static bool is_known_key(const Node *key)
{
    return is_constant(key) && key->constant.type == ARREXP_STRING &&
           !(key->constant.length && memchr(key->constant.as.string, 0, key->constant.length));
}

static bool reads_one_field(Call *call)
{
    return call->node->count == 1 && is_known_key(&call->node->args[0]);
}

/* Has the scanner note where a dotted key would lead as a path, for the sake of a warning. */
static bool watch_inner(Call *call, Reader *reader, Value key)
{
    Program *program = call->compiler->program;
    Value first = key_before_dot(key);
    if (!first.length || !program->options.warn)
        return true;
    reader->inner = program_field(program, &program->record, first);
    return reader->inner || compile_failed(call->node->origin);
}

/* A key that is known now reads one field; any other needs the whole record. */
static bool build_look_up(Call *call)
{
    if (!call_rest(call))
        return false;
    if (call->node->count == 2)
        return true;
    Reader *reader = call_table(call, sizeof *reader);
    if (!reader)
        return false;
    Program *program = call->compiler->program;
    const Node *key = &call->node->args[0];
    Field *field = &program->record;
    if (is_known_key(key)) {
        if (!watch_inner(call, reader, key->constant))
            return false;
        field = program_field(program, field, key->constant);
    }
    call->foldable = false;
    reader->node.origin = call->node->origin;
    return compile_slot(call->compiler, &reader->node, OP_OPTIONAL_SLOT, field);
}

static const char key_advice[] = "you mean the key itself, write its name without the $; "
                                 "in place of \"$a.b\", write the two arguments \"b\", \"$a\"";

/* clang-format off */
static const Operator rows[] = {
    {.name = "literal", .arguments = "json", .summary = "Any JSON, as it is written",
     .min_args = 1, .max_args = 1, .gives = ANY_VALUE, .build = build_literal},
    {.name = "data", .arguments = "", .summary = "The whole record",
     .min_args = 0, .max_args = 0, .gives = ANY_VALUE, .build = build_data},
    {.name = "field", .arguments = "key ...",
     .summary = "What a path gives, for keys of any spelling",
     .min_args = 1, .max_args = MANY, .gives = ANY_VALUE, .build = build_field},
    {.name = "get", .arguments = "key [object]",
     .summary = "A member of the data or of an object; null if absent",
     .min_args = 1, .max_args = 2, .takes = "so", .gives = ANY_VALUE,
     .opcode = OP_GET, .block = block_get, .build = build_look_up,
     .variants = VARIANTS({.opcode = OP_GET_KNOWN, .fits = reads_one_field}),
     .advice = ADVICE({1, TYPE_NUMBER, "use at for an array's item, or to-string for an object's key"},
                      {1, TYPE_OBJECT, "the key comes first"},
                      {1, TYPE_BIT(ARREXP_MISSING), key_advice},
                      {2, TYPE_ARRAY, "use at for one item, or map to go through them"})},
    {.name = "has", .arguments = "key [object]",
     .summary = "Whether the data or an object has a key",
     .min_args = 1, .max_args = 2, .takes = "so", .gives = TYPE_BOOLEAN,
     .opcode = OP_HAS, .build = build_look_up,
     .variants = VARIANTS({.opcode = OP_HAS_KNOWN, .fits = reads_one_field}),
     .advice = ADVICE({1, TYPE_NUMBER, "use at for an array's item, or to-string for an object's key"},
                      {1, TYPE_OBJECT, "the key comes first"},
                      {1, TYPE_BIT(ARREXP_MISSING), key_advice},
                      {2, TYPE_ARRAY, "use at for one item, or map to go through them"})},
    {.name = "at", .arguments = "index array", .summary = "An array's item, counted from 0",
     .min_args = 2, .max_args = 2, .takes = "na", .gives = ANY_VALUE, .opcode = OP_AT,
     .check = check_at,
     .advice = ADVICE({1, TYPE_ARRAY, "the index comes first"},
                      {2, TYPE_OBJECT, "to read a key, use get"})},
};
/* clang-format on */

DEFINE_FAMILY(data_family, rows);
