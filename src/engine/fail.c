#include "engine/fail.h"

#include "base/container.h"
#include "engine/coerce.h"
#include "engine/context.h"
#include "syntax/name.h"

#include <math.h>

void error_place(const Origin *origin)
{
    char pointer[POINTER_SIZE];
    char *start = pointer + sizeof pointer - 1;
    *start = '\0';
    for (const Origin *step = origin; step->parent; step = step->parent) {
        char digits[DIGITS_SIZE];
        size_t length = (size_t)(integer_write(digits, step->index) - digits);
        start -= length + 1;
        *start = '/';
        memcpy(start + 1, digits, length);
    }
    error_set_pointer(start);
    error_set_position(origin->position, false);
}

Value fail_here(const Node *node)
{
    error_place(node->origin);
    return FAILURE;
}

/* Starts a runtime error with a label. False if it will be caught, and needs no more. */
static bool begin(const Context *context, const Origin *labelled)
{
    error_begin(ARREXP_ERROR_RUNTIME);
    if (context->quiet)
        return false;
    error_append("'%s' ", excerpt_name(labelled->label).text);
    return true;
}

static bool speaks_json(const Context *context)
{
    return context->program->options.syntax == ARREXP_JSON;
}

Value fail(Context *context, const Node *node, const char *format, ...)
{
    if (!begin(context, node->origin))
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

static void append_value(const Context *context, Value value)
{
    if (!is_nullish(value))
        error_append("the %s ", type_name(value.type));
    error_append("%s", excerpt_value(value, context->program->options.syntax).text);
}

Value fail_argument(Context *context, const Node *argument, const char *needs, Value got)
{
    const Origin *origin = argument->origin;
    if (!begin(context, origin->parent))
        return FAILURE;
    error_append("needs %s as argument %u, but got ", needs, (unsigned)origin->index);
    append_value(context, got);
    if (origin->label[0] == '$')
        error_append(" from %s", excerpt_name(origin->label).text);
    return fail_here(argument);
}

static const char *describe_types(Types types)
{
    switch (types & ANY_VALUE) {
    case TYPE_BIT(ARREXP_BOOLEAN):
        return "a boolean";
    case TYPE_BIT(ARREXP_NUMBER):
        return "a number";
    case TYPE_BIT(ARREXP_STRING):
        return "a string";
    case TYPE_BIT(ARREXP_ARRAY):
        return "an array";
    case TYPE_BIT(ARREXP_OBJECT):
        return "an object";
    case TYPE_BIT(ARREXP_NUMBER) | TYPE_BIT(ARREXP_STRING):
        return "a number or a string";
    case TYPE_BIT(ARREXP_STRING) | TYPE_BIT(ARREXP_ARRAY):
        return "a string or an array";
    default:
        return "a string, number, boolean or null";
    }
}

/* For a string where it does not belong. */
static void suggest_for_string(const Node *argument, Types accepts, Value got)
{
    const char *end = got.as.string + got.length;
    bool written = !*argument->origin->label && got.length > 0 && got.length < EXCERPT_SIZE;
    if (written && wildcard_end(got.as.string, end) && !starts_with_digit(got.as.string + 1, end))
        error_append("; that is not a wildcard: write a path as \"$items.0.price\", or read any "
                     "key with get");
    else if (written && name_end(got.as.string, end, ".") == end)
        error_append("; to read the data, write \"$%s\"", excerpt(got.as.string, got.length).text);
    if (accepts & TYPE_BIT(ARREXP_NUMBER) && strcmp(argument->origin->parent->label, "+") == 0)
        error_append("; to join text, use concat");
}

static void suggest_cure(const Context *context, const Node *argument, Types accepts, Value got)
{
    Value trimmed = got;
    bool numeric = accepts & TYPE_BIT(ARREXP_NUMBER) && got.type == ARREXP_STRING &&
                   got.length < EXCERPT_SIZE && trim_to_decimal(&trimmed);
    if (!speaks_json(context))
        error_append("%s", numeric ? "; store it as a number, without quotes" : "");
    else if (numeric)
        error_append("; convert it with to-number");
    else if (is_nullish(got))
        error_append("; give it a default with coalesce");
    else if (got.type == ARREXP_STRING)
        suggest_for_string(argument, accepts, got);
    else if (accepts & TYPE_BIT(ARREXP_STRING) &&
             (is_scalar(got) ? !(accepts & TYPE_BIT(ARREXP_ARRAY)) : accepts == ANY_SCALAR))
        error_append("; convert it with to-string");
}

Value fail_type(Context *context, const Node *argument, Types accepts, Value got)
{
    fail_argument(context, argument, describe_types(accepts), got);
    if (!context->quiet)
        suggest_cure(context, argument, accepts, got);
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
    if (!begin(context, argument->origin->parent))
        return FAILURE;
    error_append("needs %s from argument %u, but at index %zu it got ", needs,
                 (unsigned)argument->origin->index, position);
    append_value(context, got);
    return fail_here(argument);
}

Value fail_not_finite(Context *context, const Node *node, double result, const double *operands,
                      size_t count)
{
    if (!begin(context, node->origin))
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
                     excerpt_value(make_number(operands[i]), ARREXP_JSON).text);
    return fail_here(node);
}

Value fail_flawed(Context *context, const Node *node, Value flaw)
{
    if (!begin(context, node->origin))
        return FAILURE;
    Excerpt token = excerpt(flaw.as.string, flaw.length);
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

static void explain_gap(const Gap *gap)
{
    if (gap->holder.type == ARREXP_MISSING)
        error_append("the data");
    else
        error_append("'%s'", excerpt(gap->holder.as.string, gap->holder.length).text);
    if (gap->type == ARREXP_NULL)
        error_append(" is null and");
    else if (gap->type != ARREXP_OBJECT)
        error_append(" is %s and", describe_types((Types)TYPE_BIT(gap->type)));
    error_append(" has no '%s'", excerpt(gap->key.as.string, gap->key.length).text);
}

Value fail_missing(Context *context, const Node *node, const Gap *gap)
{
    if (!begin(context, node->origin))
        return FAILURE;
    error_set_cause(ARREXP_CAUSE_MISSING);
    error_append("is missing: ");
    if (gap->type == ARREXP_MISSING)
        error_append("no data was supplied");
    else
        explain_gap(gap);
    bool suggested = nearest_suggest(&gap->nearest, "'", "'");
    if (!speaks_json(context) || node->origin->label[0] != '$')
        return fail_here(node);
    if (gap->type == ARREXP_ARRAY && gap->holder.length && key_position(gap->key) == UINT32_MAX)
        error_append("; go through its items with map, or count them with length");
    else
        error_append("%s it a default with coalesce", suggested ? " Or give" : "; give");
    return fail_here(node);
}
