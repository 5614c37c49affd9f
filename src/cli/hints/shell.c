/* Hints about the command line: what a shell does to an expression, and what --arg makes of a
 * value. */
#include "cli/hints/hints.h"

#include <ctype.h>

/* ---- Expanded wildcards --------------------------------------------------------------------- */

/*
 * In double quotes, a shell takes $animal for a variable of its own, which is seldom set. So
 * ["==", "$animal", "cat"] arrives as ["==", "", "cat"], and "$pet.name" as ".name".
 */

static const char quoting_hint[] =
    "in double quotes, the shell removes a $name; put the expression in single quotes";

/* The source, if it was an argument and has no wildcard left; otherwise NULL. It ends in a NUL. */
static const char *unread_source(const Expression *expression, size_t number)
{
    const Options *options = expression->options;
    const char *text = expression_option(expression, number)
                           ? expression_source(expression, number).text
                           : options->expression;
    return text && !strchr(text, '$') && options->syntax != ARREXP_JSONLOGIC ? text : NULL;
}

static const char *skip_spaces(const char *at)
{
    return at + strspn(at, " \t\r\n");
}

static bool is_emptied_string(const char *at)
{
    return at[0] == '"' && (at[1] == '"' || (at[1] == '.' && isalpha((unsigned char)at[2])));
}

static bool has_emptied_string(const char *text)
{
    while (*text && !is_emptied_string(text))
        text++;
    return *text != '\0';
}

/* Whether a word seems to have gone from a text in Dala or Elise. */
static bool has_gap(const char *text)
{
    return !*text || *text == ' ' || *text == '.' || strchr(text, '\0')[-1] == ' ' ||
           strstr(text, "  ") || strstr(text, "( ") || strstr(text, "(,") || strstr(text, "(.") ||
           strstr(text, " ,") || strstr(text, " )") || strstr(text, "()");
}

static bool blames_shell(const arrexp_error *error, const Expression *expression)
{
    const char *text = unread_source(expression, error->rule);
    if (!text || error->in_data || error->kind == ARREXP_ERROR_LIMIT)
        return false;
    if (!is_written_as_json(expression->options->syntax))
        return (error->kind == ARREXP_ERROR_PARSE || error->kind == ARREXP_ERROR_BUILD) &&
               has_gap(text);
    /* A warning, which has no kind, may point at the other side of a comparison. */
    if (error->kind == ARREXP_ERROR_NONE || expression->options->rules)
        return has_emptied_string(text);
    return !*text || (error->offset < strlen(text) && is_emptied_string(text + error->offset));
}

const char *hint_for_lost_wildcard(const Expression *expression, size_t number)
{
    const char *text = unread_source(expression, number);
    if (!text)
        return NULL;
    /* Dala reads what is left of $animal = "cat" as a formula that starts with its optional =. */
    if (expression->options->syntax == ARREXP_DALA)
        return strncmp(text, " = ", strlen(" = ")) == 0 ? quoting_hint : NULL;
    const char *start = skip_spaces(text);
    if (*start != '[')
        return strcmp(start, "\"\"") == 0 ? quoting_hint : NULL;
    const char *name = skip_spaces(start + 1);
    const char *comma = strchr(name, ',');
    bool compares = *name == '"' && comma && strchr("=!<>", name[1]);
    return compares && is_emptied_string(skip_spaces(comma + 1)) ? quoting_hint : NULL;
}

/* ---- Constants ------------------------------------------------------------------------------ */

/* Whether a message quotes the value of an --arg that the source uses, and that --argjson could
 * take. */
static bool blames_definition(const char *message, const Snippet *source,
                              const Definition *definition)
{
    const char *value = definition->value;
    size_t length = strlen(value);
    bool is_json =
        length && (*value == '[' || *value == '{' || is_json_word(value, value + length));
    if (definition->kind != DEFINED_BY_TEXT || !is_json || !source->text ||
        !memmem(source->text, source->length, definition->name, strlen(definition->name)))
        return false;
    Text quoted = {0};
    text_add_quoted(&quoted, value, length);
    bool found = !quoted.failed && memmem(message, strlen(message), quoted.bytes, quoted.length);
    text_free(&quoted);
    return found;
}

void add_command_line_hint(Text *text, const arrexp_error *error, const Expression *expression)
{
    if (blames_shell(error, expression))
        add_hint(text, quoting_hint);
    const Options *options = expression->options;
    Snippet source = expression_source(expression, error->rule);
    for (size_t i = 0; i < options->definition_count && !error->in_data; i++) {
        const char *name = options->definitions[i].name;
        if (!blames_definition(error->message, &source, &options->definitions[i]))
            continue;
        text_add_string(
            text,
            "  hint: --arg always gives a string; for a number or other JSON, use --argjson ");
        text_add_printable(text, name, strlen(name));
        text_add_string(text, "\n");
    }
}
