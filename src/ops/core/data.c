/* The operators that fetch a value: from the data, a container, a default or a bound name. */
#include "ops/core/common.h"
#include "ops/family.h"

#include "advice/warn.h"
#include "columns/operators.h"
#include "data/record.h"
#include "value/container.h"

/* ---- Reading the data ---- */

/* What the compiler prepares for a `get` or `has` with no object, which reads the record. */
typedef struct {
    Node node;          /* reads a slot; it comes first, so the table is also a Node */
    const Field *inner; /* for a known key such as "a.b", the field "a"; otherwise NULL */
    Value key;          /* as written; a trace wraps the argument that holds it */
} FieldLookup;

/* The member that `get` or `has` asks for; MISSING if there is none. */
static Value look_up(Context *context, const Node *node)
{
    Value key = arg(context, node, 0);
    if (failed(key) || !charge(context, node, key_steps(key)))
        return FAILURE;
    Value container = node->count == 2 ? arg(context, node, 1) : dispatch(context, node->table);
    if (failed(container) || !charge(context, node, search_steps(container)))
        return FAILURE;
    Value member = value_child(container, key);
    if (member.type != ARREXP_MISSING || !is_container(container))
        return member;
    bool ok = container.type == ARREXP_ARRAY ? warn_of_array_record(context, node)
                                             : warn_of_absent_key(context, node, container, key);
    return ok ? member : fail_here(node);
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
    const FieldLookup *lookup = node->table;
    Value found = record_has(context, &lookup->node);
    if (failed(found) || found.as.boolean)
        return found;
    bool ok = true;
    if (UNLIKELY(record_is_array(context)))
        ok = warn_of_array_record(context, node);
    else if (UNLIKELY(lookup->inner) && record_has_object(context, lookup->inner))
        ok = warn_of_path(context, node, lookup->key);
    return ok ? found : fail_here(node);
}

Value op_get_known(Context *context, const Node *node)
{
    Value value = dispatch(context, node->table);
    return value.type == ARREXP_NULL && failed(op_has_known(context, node)) ? FAILURE : value;
}

/*
 * Adds advice to the error for a negative index. `at` does not count from the end, because
 * `index-of` gives -1 when it finds nothing.
 */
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

static bool is_known_key(const Node *key)
{
    return is_constant(key) && key->constant.type == ARREXP_STRING &&
           !(key->constant.length && memchr(key->constant.as.string, 0, key->constant.length));
}

static bool reads_one_field(Call *call)
{
    return call->node->count == 1 && is_known_key(&call->node->args[0]);
}

/*
 * For a key such as "a.b", asks the scanner to find "a" too, so that a warning can say that the
 * author may have meant a path.
 */
static bool watch_inner(Call *call, FieldLookup *lookup, Value key)
{
    Value first = key_before_dot(key);
    if (!first.length || !call->source->options->warn)
        return true;
    lookup->key = key;
    lookup->inner = call_field(call, first);
    return lookup->inner != NULL;
}

/* A key that is known now reads one field; any other needs the whole record. */
static bool build_look_up(Call *call)
{
    if (call->node->count == 2)
        return true;
    FieldLookup *lookup = call_table(call, sizeof *lookup);
    Value key = reads_one_field(call) ? call->node->args[0].constant : MISSING;
    return lookup && watch_inner(call, lookup, key) && call_read_field(call, &lookup->node, key);
}

static const Advice look_up_advice[] = {
    {1, TYPE_NUMBER, "use at for an array's item, or to-string for an object's key"},
    {1, TYPE_OBJECT, "the key comes first"},
    {1, TYPE_BIT(ARREXP_MISSING),
     "you mean the key itself, write its name without the $; "
     "in place of \"$a.b\", write the two arguments \"b\", \"$a\""},
    {2, TYPE_ARRAY, "use at for one item, or map to go through them"},
    {.text = NULL},
};

/* ---- Defaults and errors ---- */

Value op_coalesce(Context *context, const Node *node)
{
    for (uint32_t i = 0; i < node->count; i++) {
        Value value = eval(context, &node->args[i]);
        if (!is_nullish(value))
            return value;
    }
    return NULL_VALUE;
}

Value op_try(Context *context, const Node *node)
{
    for (uint32_t i = 0; i + 1 < node->count; i++) {
        Value value;
        if (eval_attempt(context, &node->args[i], &value))
            return value;
        if (!charge(context, node, CATCH_STEPS) || !record_watch_absent(context, &node->args[i]))
            return FAILURE;
    }
    return eval(context, &node->args[node->count - 1]);
}

Value op_error(Context *context, const Node *node)
{
    Value message = arg(context, node, 0);
    return failed(message) ? message : fail_with_text(context, node, message);
}

/* A path that is directly under `coalesce` gives null if it is missing. */
static bool build_coalesce(Call *call)
{
    for (uint32_t i = 0; i < call->node->count; i++) {
        Node *argument = &call->node->args[i];
        if (argument->opcode == OP_CONSTANT_PATH) {
            argument->opcode = OP_CONSTANT;
            argument->constant = NULL_VALUE;
        } else if (reads_path(argument)) {
            argument->absent = ABSENT_NULL;
        }
    }
    return true;
}

/* ---- Bound names ---- */

Value op_let(Context *context, const Node *node)
{
    for (size_t i = 0; i < node->count / 2; i++) {
        Value value = eval(context, &node->args[2 * i + 1]);
        if (failed(value))
            return value;
        context->locals[node->local + i] = value;
    }
    return eval(context, &node->args[node->count - 1]);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("literal", "json", 1, 1, .gives = ANY_VALUE, .first = {ROLE_JSON}),
     .summary = "Any JSON, as it is written"},
    {SIGNATURE("data", "", 0, 0, .gives = ANY_VALUE, .flags = IS_PATH),
     .summary = "The whole record"},
    {SIGNATURE("field", "key ...", 1, MANY, .gives = ANY_VALUE, .flags = IS_PATH,
               .repeated = {ROLE_KEY}),
     .summary = "What a path gives, for keys of any spelling"},
    {SIGNATURE("get", "key [object]", 1, 2, .takes = "so", .gives = ANY_VALUE),
     .summary = "A member of the data or of an object; null if absent", .opcode = OP_GET,
     .block = block_get, .build = build_look_up,
     .variants = VARIANTS({.opcode = OP_GET_KNOWN, .fits = reads_one_field}),
     .advice = look_up_advice},
    {SIGNATURE("has", "key [object]", 1, 2, .takes = "so", .gives = TYPE_BOOLEAN),
     .summary = "Whether the data or an object has a key", .opcode = OP_HAS, .build = build_look_up,
     .variants = VARIANTS({.opcode = OP_HAS_KNOWN, .fits = reads_one_field}),
     .advice = look_up_advice},
    {SIGNATURE("at", "index array", 2, 2, .takes = "na", .gives = ANY_VALUE),
     .summary = "An array's item, counted from 0", .opcode = OP_AT, .check = check_at,
     .advice = ADVICE({1, TYPE_ARRAY, "the index comes first"},
                      {2, TYPE_OBJECT, "to read a key, use get"})},
    {SIGNATURE("coalesce", "value ...", 1, MANY, .gives = ANY_VALUE, .repeated = {ROLE_LAZY},
               .flags = DEFAULTS),
     .summary = "The first value that is neither null nor missing", .opcode = OP_COALESCE,
     .block = block_coalesce, .build = build_coalesce},
    {SIGNATURE("try", "value ...", 1, MANY, .gives = ANY_VALUE, .repeated = {ROLE_ATTEMPT},
               .last = ROLE_LAZY),
     .summary = "The first value that raises no runtime error", .opcode = OP_TRY},
    {SIGNATURE("error", "message", 1, 1, .takes = "s", .gives = ANY_VALUE,
               .flags = IMPURE | RAISES),
     .summary = "Raises a runtime error", .opcode = OP_ERROR},
    {SIGNATURE("let", "name value ... body", 3, MANY, .gives = ANY_VALUE,
               .repeated = {ROLE_NAME, ROLE_VALUE}, .last = ROLE_VALUE),
     .summary = "Binds names for later values and for the body", .opcode = OP_LET},
    {SIGNATURE("var", "name", 1, 1, .gives = ANY_VALUE, .flags = IS_PATH,
               .first = {ROLE_REFERENCE}),
     .summary = "The value bound to a name"},
};
/* clang-format on */

DEFINE_FAMILY(data_family, operators);
