#include "advice/fail.h"

#include "base/excerpt.h"
#include "program/context.h"
#include "syntax/name.h"
#include "syntax/spelling.h"
#include "value/coerce.h"
#include "json/token.h"

#include <math.h>

/* Whether the argument stands in the expression as a number, a string or the like. */
static bool is_written(const Node *argument)
{
    return ast_is_bare_literal(argument->ast);
}

static bool spells_number(Value value)
{
    return value.type == ARREXP_STRING && value.length < EXCERPT_SIZE && trim_to_decimal(&value);
}

const char *operator_advice(const Ast *argument, arrexp_type got)
{
    const Advice *advice = argument->parent ? ast_call(argument)->callee->advice : NULL;
    for (; advice && advice->text; advice++) {
        if ((!advice->argument || advice->argument == ast_index(argument)) &&
            advice->got & TYPE_BIT(got))
            return advice->text;
    }
    return NULL;
}

/* Text such as "0.00" or "USD" in place of a count of decimals was meant as a format. */
static bool is_written_format(const Node *argument, Value got)
{
    return got.type == ARREXP_STRING && is_written(argument) && ast_index(argument->ast) > 1 &&
           !is_false_wildcard(got.as.string, got.length) &&
           ast_call(argument->ast)->signature->flags & FORMATS;
}

/* A string that was written where none belongs was probably meant to read the data. */
static void advise_on_written_string(Value got)
{
    if (is_false_wildcard(got.as.string, got.length))
        error_append("; that is not a wildcard");
    else if (!is_plain_path(got.as.string, got.length))
        return;
    advise_on_false_wildcard(got);
}

static const char *general_advice(Types accepts, Value got)
{
    if (got.type == ARREXP_OBJECT && accepts & TYPE_ARRAY)
        return "make an array of it with keys or values";
    if (got.type == ARREXP_STRING && accepts & (TYPE_ARRAY | TYPE_OBJECT) && looks_like_json(got))
        return "if that is JSON, read it with parse-json";
    if (is_scalar(got) && !is_nullish(got) && accepts & TYPE_STRING &&
        !(accepts & (TYPE_ARRAY | TYPE_NUMBER)))
        return "convert it with to-string";
    return NULL;
}

void advise_on_default(const Syntax *syntax, const Ast *absent)
{
    const Ast *outer = ast_call(absent);
    while (outer && !(outer->signature && outer->signature->flags & DEFAULTS && !outer->made_up))
        outer = ast_call(outer);
    if (!outer || outer == ast_call(absent)) {
        error_append("give it a default with ");
        append_operator(syntax, "coalesce");
    } else if (absent->takes == TYPE_OBJECT) {
        error_append("the outer default comes too late, as this call fails first; read the whole "
                     "path at once, as in ");
        keys_append(&(Keys){2, {STRING_OF("a"), STRING_OF("b")}}, syntax);
    } else {
        error_append("give it a default of its own, as the outer one comes too late");
    }
}

/* Whether text starts with a date in ISO 8601. */
static bool spells_time(Value value)
{
    static const char shape[] = "0000-00-00";
    if (value.type != ARREXP_STRING || value.length < strlen(shape))
        return false;
    size_t i = 0;
    while (shape[i] && (is_digit(value.as.string[i]) ? '0' : value.as.string[i]) == shape[i])
        i++;
    return !shape[i];
}

bool advise_on_conversion(const Syntax *syntax, const Node *argument, Value got)
{
    if (spells_time(got)) {
        error_append("; read the time with ");
        append_operator(syntax, "parse-time");
        return true;
    }
    if (!spells_number(got))
        return false;
    if (is_written(argument))
        error_append("; write the number without quotes, or");
    else if (argument->ast->kind == AST_CONSTANT)
        error_append("; define the constant as a number (for the command, with --argjson), or");
    else
        error_append(";");
    error_append(" convert it with ");
    append_operator(syntax, "parse-number");
    return true;
}

static COLD void advise_on_type(const Syntax *syntax, const Node *argument, Types accepts,
                                Value got)
{
    const char *text = NULL;
    if (!syntax->dialect && is_written_format(argument, got)) {
        text = "give a count of decimals, such as 2, or options, such as {\"currency\": \"USD\"}";
    } else if (accepts & TYPE_NUMBER && advise_on_conversion(syntax, argument, got)) {
        return;
    } else if (!syntax->dialect) {
        if (got.type == ARREXP_STRING && is_written(argument))
            advise_on_written_string(got);
        text = operator_advice(argument->ast, json_type(got));
        text = text ? text : general_advice(accepts, got);
    } else if (syntax->advise) {
        text = syntax->advise(ast_call(argument->ast)->label, accepts, got);
    }
    if (text) {
        error_append("; %s", text);
    } else if (is_nullish(got)) {
        error_append("; ");
        advise_on_default(syntax, argument->ast);
    }
}

Value fail_here(const Node *node)
{
    ast_place(node->ast);
    return FAILURE;
}

bool fail_begin(const Context *context, const Ast *labelled)
{
    error_begin(ARREXP_ERROR_RUNTIME);
    if (context->quiet)
        return false;
    error_append("'%s' ", excerpt_name(labelled->label).text);
    return true;
}

Value fail(Context *context, const Node *node, const char *format, ...)
{
    if (!fail_begin(context, node->ast))
        return FAILURE;
    va_list arguments;
    va_start(arguments, format);
    error_append_list(format, arguments);
    va_end(arguments);
    return fail_here(node);
}

void error_set_text(const char *text, size_t length)
{
    char shown[MESSAGE_SIZE - 2 * EXCERPT_SIZE];
    excerpt_into(shown, sizeof shown, text, length);
    error_set(ARREXP_ERROR_RUNTIME, "%s", shown);
}

Value fail_with_text(Context *context, const Node *node, Value text)
{
    if (text.length == 0 || context->quiet)
        return fail(context, node, "was raised with no message");
    error_set_text(text.as.string, text.length);
    return fail_here(node);
}

Value fail_argument(Context *context, const Node *argument, const char *needs, Value got)
{
    error_begin(ARREXP_ERROR_RUNTIME);
    if (!context->quiet) {
        ast_refuse(argument->ast, &context->program->syntax->about, needs, got);
        error_set_kind(ARREXP_ERROR_RUNTIME);
    }
    return FAILURE;
}

const char *describe_types(Types types)
{
    switch (types & ANY_VALUE & ~TYPE_INT64) {
    case TYPE_BOOLEAN:
        return "a boolean";
    case TYPE_NUMBER:
        return "a number";
    case TYPE_STRING:
        return "a string";
    case TYPE_ARRAY:
        return "an array";
    case TYPE_OBJECT:
        return "an object";
    case TYPE_NUMBER | TYPE_STRING:
        return "a number or a string";
    case TYPE_NUMBER | TYPE_ARRAY:
        return "a number or an array";
    case TYPE_STRING | TYPE_ARRAY:
        return "a string or an array";
    default:
        return "a string, number, boolean or null";
    }
}

Value fail_type(Context *context, const Node *argument, Types accepts, Value got)
{
    fail_argument(context, argument, describe_types(accepts), got);
    if (!context->quiet)
        advise_on_type(context->program->syntax, argument, accepts, got);
    return FAILURE;
}

Value fail_index(Context *context, const Node *argument, size_t length, Value got)
{
    fail_argument(context, argument, "a whole index within the array", got);
    if (context->quiet)
        return FAILURE;
    if (length)
        error_append("; the array's indexes are 0 to %zu", length - 1);
    else
        error_append("; the array is empty");
    return FAILURE;
}

Value fail_item(Context *context, const Node *argument, const char *needs, size_t position,
                Value got)
{
    if (got.type == VALUE_FLAWED)
        return fail_flawed(context, argument, got);
    if (!fail_begin(context, ast_call(argument->ast)))
        return FAILURE;
    error_append("needs %s from argument %u, but at index %zu it got ", needs,
                 ast_argument_number(argument->ast), position);
    error_append_value(&context->program->syntax->about, got);
    return fail_here(argument);
}

Value fail_not_finite(Context *context, const Node *node, double result, const double *operands,
                      size_t count)
{
    if (!fail_begin(context, node->ast))
        return FAILURE;
    bool pole = false;
    for (size_t i = 0; i < count; i++)
        pole = pole || operands[i] == 0;
    if (isnan(result))
        error_append("has no real result");
    else
        error_append(pole ? "has no finite result" : "overflows");
    for (size_t i = 0; i < count; i++)
        error_append(" %s %s", i ? "and" : "for",
                     excerpt_value(make_number(operands[i]), &array_syntax.about).text);
    return fail_here(node);
}

static bool is_in_record(const Record *record, const char *token)
{
    return record->kind == RECORD_TEXT && (uintptr_t)token >= (uintptr_t)record->places[0] &&
           (uintptr_t)token < (uintptr_t)record->end;
}

Value fail_flawed(Context *context, const Node *node, Value flaw)
{
    if (!fail_begin(context, node->ast))
        return FAILURE;
    Excerpt token = excerpt(flaw.as.string, flaw.length);
    if (token.text[0] == '"' && is_in_record(&context->record, flaw.as.string))
        error_set_cause(ARREXP_CAUSE_LOOSE_DATA);
    if (flaw.length == 0)
        error_append("meets a number that is not finite");
    else if (token.text[0] == '"')
        error_append("meets the string %s, which has half of a surrogate pair", token.text);
    else
        error_append("meets the number %s, which a double cannot hold faithfully; store it as a "
                     "string",
                     token.text);
    suggest_wide_integers(flaw.as.string, flaw.length);
    return fail_here(node);
}
