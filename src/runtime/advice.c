#include "runtime/advice.h"

#include "base/excerpt.h"
#include "runtime/coerce.h"
#include "syntax/name.h"
#include "syntax/spelling.h"

/* Whether the argument stands in the expression as a number, a string or the like. */
static bool is_written(const Node *argument)
{
    return !*argument->origin->label;
}

static bool spells_number(Value value)
{
    return value.type == ARREXP_STRING && value.length < EXCERPT_SIZE && trim_to_decimal(&value);
}

const char *advice_of_row(const Origin *argument, arrexp_type got)
{
    const Operator *row = argument->parent ? argument->parent->row : NULL;
    for (const Advice *advice = row ? row->advice : NULL; advice && advice->text; advice++) {
        if ((!advice->argument || advice->argument == argument->index) &&
            advice->got & TYPE_BIT(got))
            return advice->text;
    }
    return NULL;
}

/* Text such as "0.00" or "USD" in place of a count of decimals was meant as a format. */
static bool is_written_format(const Node *argument, Value got)
{
    return got.type == ARREXP_STRING && is_written(argument) && argument->origin->index > 1 &&
           !is_false_wildcard(got.as.string, got.length) &&
           argument->origin->parent->row->flags & FORMATS;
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
    if (is_nullish(got))
        return "give it a default with coalesce";
    if (got.type == ARREXP_OBJECT && accepts & TYPE_ARRAY)
        return "make an array of it with keys or values";
    if (got.type == ARREXP_STRING && accepts & (TYPE_ARRAY | TYPE_OBJECT) && looks_like_json(got))
        return "if that is JSON, read it with parse-json";
    if (is_scalar(got) && accepts & TYPE_STRING && !(accepts & (TYPE_ARRAY | TYPE_NUMBER)))
        return "convert it with to-string";
    return NULL;
}

void advise_on_type(const Syntax *syntax, const Node *argument, Types accepts, Value got)
{
    const char *text = NULL;
    if (!syntax->dialect && is_written_format(argument, got)) {
        text = "give a count of decimals, such as 2, or options, such as {\"currency\": \"USD\"}";
    } else if (accepts & TYPE_NUMBER && spells_number(got)) {
        if (is_written(argument))
            error_append("; write the number without quotes");
        else if (syntax->dialect)
            text = "store it as a number, without quotes";
        if (!syntax->dialect)
            error_append("%s convert it with parse-number", is_written(argument) ? ", or" : ";");
    } else if (!syntax->dialect) {
        if (got.type == ARREXP_STRING && is_written(argument))
            advise_on_written_string(got);
        text = advice_of_row(argument->origin, json_type(got));
        text = text ? text : general_advice(accepts, got);
    } else if (syntax->advise) {
        text = syntax->advise(argument->origin->parent->label, accepts, got);
    }
    if (text)
        error_append("; %s", text);
}
