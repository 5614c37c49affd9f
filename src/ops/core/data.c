/* The operators that fetch a value: from the data, a container, a default or a bound name. */
#include "ops/family.h"

#include "advice/warn.h"
#include "columns/operators.h"
#include "data/record.h"
#include "syntax/spelling.h"
#include "value/container.h"

/* ---- Reading the data ---- */

/* What the compiler prepares for a `get` or `has` with no object, which reads the record. */
typedef struct {
    Node node;          /* reads a slot; it comes first, so the table is also a Node */
    const Field *inner; /* for a known key such as "a.b", the field "a"; otherwise NULL */
} FieldLookup;

/* The member that `get` or `has` asks for; MISSING if there is none. */
static Value look_up(Context *context, const Node *node)
{
    Value key = arg(context, node, 0);
    if (failed(key) || !spend(context, node, key_steps(key)))
        return FAILURE;
    Value container = node->count == 2 ? arg(context, node, 1) : dispatch(context, node->table);
    Value member = failed(container) ? container : value_child(container, key);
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
        ok = warn_of_path(context, node, node->args[0].constant);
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

/*
 * For a key such as "a.b", asks the scanner to find "a" too, so that a warning can say that the
 * author may have meant a path.
 */
static bool watch_inner(Call *call, FieldLookup *lookup, Value key)
{
    Program *program = call->compiler->program;
    Value first = key_before_dot(key);
    if (!first.length || !program->options.warn)
        return true;
    lookup->inner = program_field(program, &program->record, first);
    return lookup->inner || compile_failed(call->node->origin);
}

/* A key that is known now reads one field; any other needs the whole record. */
static bool build_look_up(Call *call)
{
    if (!call_rest(call))
        return false;
    if (call->node->count == 2)
        return true;
    FieldLookup *lookup = call_table(call, sizeof *lookup);
    if (!lookup)
        return false;
    Program *program = call->compiler->program;
    const Node *key = &call->node->args[0];
    Field *field = &program->record;
    if (is_known_key(key)) {
        if (!watch_inner(call, lookup, key->constant))
            return false;
        field = program_field(program, field, key->constant);
    }
    call->foldable = false;
    lookup->node.origin = call->node->origin;
    return compile_slot(call->compiler, &lookup->node, OP_OPTIONAL_SLOT, field);
}

static const char key_advice[] = "you mean the key itself, write its name without the $; "
                                 "in place of \"$a.b\", write the two arguments \"b\", \"$a\"";

/* ---- Defaults and errors ---- */

enum {
    CATCH_STEPS = 32 /* charged for each error that is caught */
};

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
    unsigned quiet = context->trace == NULL; /* a trace shows the errors that are caught */
    for (uint32_t i = 0; i + 1 < node->count; i++) {
        context->quiet += quiet;
        Value value = eval(context, &node->args[i]);
        context->quiet -= quiet;
        if (!failed(value) || error_last()->kind != ARREXP_ERROR_RUNTIME)
            return value;
        if (!spend(context, node, CATCH_STEPS))
            return FAILURE;
    }
    return eval(context, &node->args[node->count - 1]);
}

Value op_error(Context *context, const Node *node)
{
    Value message = arg(context, node, 0);
    return failed(message) ? message : fail_with_text(context, node, message);
}

static bool build_coalesce(Call *call)
{
    while (call->next) {
        Node *argument = call_expression(call);
        if (!argument)
            return false;
        if (argument->opcode == OP_SLOT)
            argument->opcode = OP_OPTIONAL_SLOT;
        else if (argument->opcode == OP_LOCAL_PATH)
            argument->opcode = OP_OPTIONAL_LOCAL_PATH;
        else if (argument->opcode == OP_SLOT_PATH)
            argument->opcode = OP_OPTIONAL_SLOT_PATH;
        else if (argument->opcode == OP_CONSTANT_PATH)
            *argument = (Node){.opcode = OP_CONSTANT,
                               .accepts = argument->accepts,
                               .origin = argument->origin,
                               .constant = NULL_VALUE};
    }
    return true;
}

static bool build_try(Call *call)
{
    bool built = true;
    call->compiler->guarded++;
    while (built && call->next->next)
        built = call_expression(call) != NULL;
    call->compiler->guarded--;
    return built && call_rest(call);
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

static bool build_let(Call *call)
{
    if (!call_parity(call, true))
        return false;
    while (call->next->next) {
        const Node *name = call_name(call);
        if (!name || !call_expression(call) || !call_bind(call, name))
            return false;
    }
    return call_rest(call);
}

static COLD bool refuse_unbound(const Call *call, Value name)
{
    const Syntax *syntax = call->compiler->program->syntax;
    const Origin *origin = call->node->origin;
    /* A front end may have renamed x to x', so show the name as its author wrote it. */
    if (syntax->dialect)
        name = make_string(origin->label, strlen(origin->label));
    compile_fail(origin, "the name '%s' is not bound here",
                 excerpt(name.as.string, name.length).text);
    Nearest nearest = nearest_start(name.as.string, name.length);
    scope_offer(&call->compiler->scope, &nearest, syntax->dialect != NULL);
    if (nearest_suggest(&nearest, "'", "'"))
        return false;
    error_append("; bind it with %s", syntax->binder);
    Keys keys = {1, {name}};
    if (keys_are_readable(&keys, syntax)) {
        error_append(", or write ");
        keys_append(&keys, syntax);
        error_append(" to read the data");
    }
    return false;
}

static bool build_var(Call *call)
{
    const Node *name = call_name(call);
    if (!name)
        return false;
    uint32_t local = scope_read(&call->compiler->scope, name->constant);
    return local == NO_LOCAL ? refuse_unbound(call, name->constant)
                             : compile_bound_path(call->compiler, call->node, local, NULL);
}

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
    {.name = "coalesce", .arguments = "value ...",
     .summary = "The first value that is neither null nor missing",
     .min_args = 1, .max_args = MANY, .gives = ANY_VALUE,
     .opcode = OP_COALESCE, .block = block_coalesce, .build = build_coalesce},
    {.name = "try", .arguments = "value ...",
     .summary = "The first value that raises no runtime error",
     .min_args = 1, .max_args = MANY, .gives = ANY_VALUE, .opcode = OP_TRY, .build = build_try},
    {.name = "error", .arguments = "message", .summary = "Raises a runtime error",
     .min_args = 1, .max_args = 1, .takes = "s", .gives = ANY_VALUE, .flags = UNFOLDED | RAISES,
     .opcode = OP_ERROR},
    {.name = "let", .arguments = "name value ... body",
     .summary = "Binds names for later values and for the body",
     .min_args = 3, .max_args = MANY, .gives = ANY_VALUE, .opcode = OP_LET, .build = build_let},
    {.name = "var", .arguments = "name", .summary = "The value bound to a name",
     .min_args = 1, .max_args = 1, .gives = ANY_VALUE, .build = build_var},
};
/* clang-format on */

DEFINE_FAMILY(data_family, rows);
