#include "runtime/fail.h"

#include "runtime/advice.h"
#include "runtime/context.h"

#include <math.h>

/* Puts a slash and a token before `start`, within `pointer`. Returns the new start. */
static char *prepend(const char *pointer, char *start, const char *token, size_t length)
{
    assert((size_t)(start - pointer) > length);
    (void)pointer;
    start -= length + 1;
    *start = '/';
    memcpy(start + 1, token, length);
    return start;
}

void error_place(const Origin *origin)
{
    char pointer[POINTER_SIZE];
    char *start = pointer + sizeof pointer - 1;
    *start = '\0';
    for (const Origin *step = origin; step->parent; step = step->parent) {
        if (step->key)
            start = prepend(pointer, start, step->key, strlen(step->key));
        char digits[DIGITS_SIZE];
        size_t length = (size_t)(integer_write(digits, step->index) - digits);
        start = prepend(pointer, start, digits, length);
    }
    error_set_pointer(start);
    error_set_position(origin->position, false);
}

Value fail_here(const Node *node)
{
    error_place(node->origin);
    return FAILURE;
}

bool fail_begin(const Context *context, const Origin *labelled)
{
    error_begin(ARREXP_ERROR_RUNTIME);
    if (context->quiet)
        return false;
    error_append("'%s' ", excerpt_name(labelled->label).text);
    return true;
}

Value fail(Context *context, const Node *node, const char *format, ...)
{
    if (!fail_begin(context, node->origin))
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

void fail_append_value(const Context *context, Value value)
{
    if (!is_nullish(value))
        error_append("the %s ", type_name(value.type));
    error_append("%s", excerpt_value(value, &context->program->syntax->about).text);
}

Value fail_argument(Context *context, const Node *argument, const char *needs, Value got)
{
    const Origin *origin = argument->origin;
    if (!fail_begin(context, origin->parent))
        return FAILURE;
    if (origin->key)
        error_append("needs %s as its '%s', but got ", needs, origin->key);
    else
        error_append("needs %s as argument %u, but got ", needs, origin_argument(origin));
    fail_append_value(context, got);
    if (origin_is_wildcard(origin))
        error_append(" from %s", excerpt_name(origin->label).text);
    return fail_here(argument);
}

const char *describe_types(Types types)
{
    switch (types & ANY_VALUE & ~TYPE_WIDE) {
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
    if (!fail_begin(context, argument->origin->parent))
        return FAILURE;
    error_append("needs %s from argument %u, but at index %zu it got ", needs,
                 origin_argument(argument->origin), position);
    fail_append_value(context, got);
    return fail_here(argument);
}

Value fail_not_finite(Context *context, const Node *node, double result, const double *operands,
                      size_t count)
{
    if (!fail_begin(context, node->origin))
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
    if (!fail_begin(context, node->origin))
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
    return fail_here(node);
}
