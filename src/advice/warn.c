#include "advice/warn.h"

#include "advice/fail.h"
#include "base/utf8.h"
#include "syntax/spelling.h"
#include "value/container.h"

bool warning_give(const arrexp_options *options, void *user)
{
    arrexp_error warning = *error_last();
    if (warning.kind == ARREXP_ERROR_MEMORY)
        return false;
    warning.kind = ARREXP_ERROR_NONE;
    ErrorState saved = error_save();
    options->warn(&warning, user);
    error_restore(&saved);
    return true;
}

/* Only the first warning is given, so that a stream of similar records does not repeat it. */
static bool wants_warning(Context *context)
{
    if (!may_warn(context))
        return false;
    context->warned = context->program->serial;
    return true;
}

static bool give_at(Context *context, const Node *node)
{
    const Program *program = context->program;
    ast_place(node->ast);
    bool folding = !program->formulas;
    error_set_rule(program->rules || folding ? context->rule : 0);
    return warning_give(&program->options, context_user(context));
}

/* Starts a warning with the name of a call, as its author wrote it. */
static void begin(const char *label)
{
    error_set(ARREXP_ERROR_RUNTIME, "'%s' ", excerpt_name(label).text);
}

static void append_value(const Context *context, Value value)
{
    error_append_value(&context->program->syntax->about, value);
}

/* An operator, and what does its job in JSONLogic; NULL if nothing does. */
typedef struct {
    const char *name, *jsonlogic;
} Remedy;

static const Remedy parse_number = {"parse-number", "{\"+\": [...]}"};
static const Remedy parse_time = {"parse-time", NULL};
static const Remedy parse_json = {"parse-json", "{\"===\": [..., \"true\"]}"};
static const Remedy to_number = {"to-number", "{\"+\": [...]}"};
static const Remedy to_string = {"to-string", "{\"cat\": [...]}"};
static const Remedy to_boolean = {"to-boolean", "{\"!!\": [...]}"};
static const Remedy replace = {"replace", NULL};

static bool can_use(const Context *context, const Remedy *remedy)
{
    return remedy->jsonlogic || context->program->syntax != &jsonlogic_syntax;
}

static void append_remedy(const Context *context, const Remedy *remedy)
{
    const Syntax *syntax = context->program->syntax;
    if (syntax == &jsonlogic_syntax)
        error_append("%s", remedy->jsonlogic);
    else if (syntax == &dala_syntax && remedy == &replace)
        error_append("SUBSTITUTE"); /* a spreadsheet's REPLACE is another function */
    else
        append_operator(syntax, remedy->name);
}

/* ---- Keys ---- */

bool warn_of_array_record(Context *context, const Node *node)
{
    if (!wants_warning(context))
        return true;
    error_set(ARREXP_ERROR_RUNTIME, "'%s' looks for a key, but the data is an array and has none",
              excerpt_name(node->ast->label).text);
    error_set_cause(ARREXP_CAUSE_MISSING);
    return give_at(context, node);
}

bool warn_of_path(Context *context, const Node *node, Value key)
{
    if (context->record.kind == RECORD_NONE || !wants_warning(context))
        return true;
    error_set(ARREXP_ERROR_RUNTIME,
              "'%s' takes a key, not a path, and there is no key '%s'; to reach a nested key, give "
              "it the inner object and the last key",
              excerpt_name(node->ast->label).text, excerpt(key.as.string, key.length).text);
    return give_at(context, node);
}

bool warn_of_absent_key(Context *context, const Node *node, Value object, Value key)
{
    Value first = key_before_dot(key);
    const Value *inner = first.length ? object_find(object, first) : NULL;
    return !inner || inner->type != ARREXP_OBJECT || warn_of_path(context, node, key);
}

/* ---- Values that are not what they seem ---- */

bool warn_of_seconds(Context *context, const Node *argument, Value time)
{
    if (!wants_warning(context))
        return true;
    begin(ast_call(argument->ast)->label);
    error_append("takes %s as milliseconds, which is a time in 1970; it looks like seconds, so "
                 "multiply it by 1000",
                 excerpt_value(time, &context->program->syntax->about).text);
    return give_at(context, argument);
}

bool warn_of_mapped_address(Context *context, const Node *node, Value address)
{
    if (!wants_warning(context))
        return true;
    begin(node->ast->label);
    error_append("finds \"%s\" in no IPv4 network, because it is mapped into IPv6; ",
                 excerpt(address.as.string, address.length).text);
    size_t length = strlen("::ffff:");
    const char *text = address.as.string;
    if (address.length > length && text[length - 1] == ':' && text[1] == ':' &&
        memchr(text, '.', address.length) && can_use(context, &replace)) {
        error_append("remove its \"%.*s\" with ", (int)length, text);
        append_remedy(context, &replace);
        error_append(", or ");
    }
    error_append("test a mapped network, as \"::ffff:10.0.0.0/104\" is for \"10.0.0.0/8\"");
    return give_at(context, node);
}

/* The first number in a value that 64 bits would hold better than a double; or MISSING. */
static Value find_narrow_integer(Context *context, Value value)
{
    if (value.type == ARREXP_NUMBER)
        return is_int64(number_widen(value)) ? value : MISSING;
    Value found = MISSING;
    for (uint32_t i = 0; is_container(value) && i < value.length && !is_number(found) &&
                         take_look(context, WATCH_INTEGERS);
         i++)
        found = find_narrow_integer(
            context, value.type == ARREXP_ARRAY ? value.as.items[i] : value.as.members[i].value);
    return found;
}

bool warn_of_narrow_integer(Context *context, const Node *node, Value value)
{
    Value number =
        take_look(context, WATCH_INTEGERS) ? find_narrow_integer(context, value) : MISSING;
    if (!is_number(number) || !wants_warning(context))
        return true;
    error_set(ARREXP_ERROR_RUNTIME,
              "the integer %s is beyond 2^53, so arithmetic on it may lose digits; to keep "
              "them, set ARREXP_WIDE_INTEGERS",
              excerpt_value(number, &context->program->syntax->about).text);
    return give_at(context, node);
}

/* ---- Comparisons ---- */

bool take_look(Context *context, Watch watch)
{
    /* A sound program seldom compares different types, so that search can afford to go on longer.
     */
    static const uint32_t most[WATCH_COUNT] = {
        [WATCH_TYPES] = 1 << 16, [WATCH_ORDER] = 1 << 9, [WATCH_INTEGERS] = 1 << 9};
    if (context->watched != context->program->serial) {
        context->watched = context->program->serial;
        memcpy(context->looks, most, sizeof most);
    }
    if (!may_warn(context))
        context->looks[watch] = 0;
    if (!context->looks[watch])
        return false;
    context->looks[watch]--;
    return true;
}

/* The argument of a comparison that is not its literal. */
static const Ast *operand_of(const Ast *comparison)
{
    return &comparison->args[comparison->args[0].kind == AST_LITERAL];
}

static bool has_literal(const Ast *call, Value value)
{
    for (uint32_t i = 0; i < call->count; i++) {
        const Ast *argument = &call->args[i];
        if (argument->kind == AST_LITERAL && json_type(argument->value) == json_type(value))
            return true;
    }
    return false;
}

/*
 * Whether the author allowed for both types, as in ["any", ["==", "$s", 404], ["==", "$s", "404"]].
 * Only the neighbouring calls are looked at, so that the time is bounded.
 */
static bool is_tested_both_ways(const Ast *call, Value value)
{
    const Ast *parent = call->parent;
    if (!parent || parent->kind != AST_CALL || call->count != 2)
        return false;
    size_t index = ast_index(call) - 1;
    for (size_t i = index > 2 ? index - 2 : 0; i < parent->count && i <= index + 2; i++) {
        const Ast *other = &parent->args[i];
        if (i != index && other->kind == AST_CALL && other->callee == call->callee &&
            other->count == 2 && has_literal(other, value) &&
            strncmp(operand_of(call)->label, operand_of(other)->label, EXCERPT_SIZE) == 0)
            return true;
    }
    return false;
}

static const Remedy *conversion(Value from, Value to)
{
    bool from_text = from.type == ARREXP_STRING;
    if (is_number(to))
        return from_text ? &parse_number : &to_number;
    if (to.type == ARREXP_BOOLEAN)
        return from_text ? &parse_json : &to_boolean;
    return &to_string;
}

/* The advice is to convert `value`, since `other` may be one of many, or a label. */
static COLD bool warn_of_types(Context *context, const Node *node, Value value, Value other)
{
    if (is_tested_both_ways(node->ast, value) || !wants_warning(context))
        return true;
    begin(node->ast->label);
    error_append("does not take ");
    append_value(context, value);
    error_append(" for ");
    append_value(context, other);
    error_append(", because their types differ; compare it with a %s, or convert it with ",
                 type_name(value.type));
    append_remedy(context, conversion(value, other));
    return give_at(context, node);
}

/* Whoever compares two literals can see their types. */
static bool is_written_out(const Node *node)
{
    return node->args[0].ast->kind == AST_LITERAL && node->args[1].ast->kind == AST_LITERAL;
}

bool warn_if_alike(Context *context, const Node *node, Value a, Value b)
{
    if (!take_look(context, WATCH_TYPES) || is_written_out(node))
        return true;
    bool swapped = node->args[0].ast->kind == AST_LITERAL;
    Value first = swapped ? b : a;
    Value second = swapped ? a : b;
    if (looks_like(first, second))
        return warn_of_types(context, node, first, second);
    /* 9.5 has only the lookalike "9.5", but it is a lookalike of "9.50". */
    return second.type != ARREXP_STRING || !looks_like(second, first) ||
           warn_of_types(context, node, second, first);
}

bool warn_if_like_item(Context *context, const Node *node, Value value, Value array)
{
    if (!take_look(context, WATCH_TYPES) || is_written_out(node))
        return true;
    if (array_is_indexed(array)) {
        Lookalikes found;
        lookalikes_of(value, ANY_SCALAR, &found);
        for (size_t i = 0; i < found.count; i++) {
            if (array_find(array, found.values[i]) != UINT32_MAX)
                return warn_of_types(context, node, value, found.values[i]);
        }
        return true;
    }
    for (uint32_t i = 0; i < array.length && take_look(context, WATCH_TYPES); i++) {
        if (looks_like(value, array.as.items[i]))
            return warn_of_types(context, node, value, array.as.items[i]);
    }
    return true;
}

bool warn_if_like_label(Context *context, const Node *node, Value value, const Table *labels)
{
    if (!take_look(context, WATCH_TYPES) || is_written_out(node))
        return true;
    Lookalikes found;
    LabelRoom room;
    lookalikes_of(value, (Types)TYPE_BIT(labels->members[0].key.type), &found);
    return !found.count || !table_find(labels, label_key(found.values[0], &room)) ||
           warn_of_types(context, node, value, found.values[0]);
}

static bool warn_of_order(Context *context, const Node *node, const char *label, Value a, Value b)
{
    TextOrder order = text_order_of(a, b);
    if (order == TEXT_ORDER_SOUND || !wants_warning(context))
        return true;
    bool times = order == TEXT_ORDER_TIMES;
    const Remedy *remedy = times ? &parse_time : &parse_number;
    begin(label);
    error_append("orders \"%s\" and \"%s\" as text, %s; ", excerpt(a.as.string, a.length).text,
                 excerpt(b.as.string, b.length).text,
                 times ? "which ignores their offsets" : "and not as numbers");
    error_append(can_use(context, remedy) ? "convert each with " : "store every time in UTC");
    if (can_use(context, remedy))
        append_remedy(context, remedy);
    return give_at(context, node);
}

bool warn_if_misordered(Context *context, const Node *node, Value a, Value b)
{
    return !take_look(context, WATCH_ORDER) || warn_of_order(context, node, node->ast->label, a, b);
}
