/* Hints about an expression that does not compile, which is often written in another syntax. */
#include "cli/hints/hints.h"

#include <cJSON.h>
#include <ctype.h>
#include <string.h>

static bool has_operator(arrexp_syntax syntax, const char *name)
{
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &about); i++) {
        if (strcmp(about.name, name) == 0)
            return true;
    }
    return false;
}

/* Whether a text is an object whose only key is an operator, or an array that starts with one. */
static bool looks_like_jsonlogic(const Snippet *text)
{
    cJSON *tree = cJSON_ParseWithLength(text->text, text->length);
    const cJSON *rule = cJSON_IsArray(tree) ? tree->child : tree;
    const cJSON *member = cJSON_IsObject(rule) ? rule->child : NULL;
    /* Data may have a key such as "length", so one of our operators counts only with arguments. */
    bool found = member && !member->next &&
                 (has_operator(ARREXP_JSONLOGIC, member->string) ||
                  (member->child && has_operator(ARREXP_JSON, member->string)));
    cJSON_Delete(tree);
    return found;
}

/* Guesses a text's syntax from its first token. Returns `given` if it cannot tell. */
static arrexp_syntax apparent_syntax(const Snippet *text, arrexp_syntax given)
{
    const char *end = text->text + text->length;
    const char *start = skip_blanks(text->text, end);
    if (start == end)
        return given;
    if (looks_like_jsonlogic(text))
        return ARREXP_JSONLOGIC;
    if (*start == '@' || *start == '=')
        return *start == '@' ? ARREXP_ELISE : ARREXP_DALA;
    const char *at = start;
    while (at < end && isalpha((unsigned char)*at))
        at++;
    const char *next = skip_blanks(at + (at == start), end);
    if (next == end)
        return given;
    if (at > start)
        return *next == '(' ? ARREXP_DALA : given;
    return *start == '[' && *next == '"' && given != ARREXP_JSONLOGIC ? ARREXP_JSON : given;
}

void add_hint(Text *text, const char *hint)
{
    if (hint)
        text_format(text, "  hint: %s\n", hint);
}

static void suggest_syntax(Text *text, arrexp_syntax syntax, Mode mode)
{
    const arrexp_syntax_info *info = arrexp_syntax_at(syntax);
    /* JSON is the default, so the user has already chosen another syntax and must change it. */
    const char *option = syntax == ARREXP_JSON ? "use --lang" : "add --lang";
    text_format(text, "  hint: this looks like %s; %s %s\n", info->noun,
                mode == MODE_REPL ? "switch with :lang" : option, info->name);
}

/* After a parse or build error, gives the source's first non-blank byte; otherwise NUL. */
static char first_of_invalid(const Snippet *source, const arrexp_error *error)
{
    const char *end = source->text + source->length;
    const char *first = skip_blanks(source->text, end);
    bool invalid = error->kind == ARREXP_ERROR_PARSE || error->kind == ARREXP_ERROR_BUILD;
    return (char)(invalid && first < end ? *first : '\0');
}

void add_syntax_hint(Text *text, const arrexp_error *error, const Options *options,
                     const Snippet *source)
{
    char first = first_of_invalid(source, error);
    arrexp_syntax apparent = first ? apparent_syntax(source, options->syntax) : options->syntax;
    if (first && is_written_as_json(options->syntax) && hint_for_yaml(source))
        add_hint(text, hint_for_yaml(source));
    else if (options->syntax == ARREXP_ELISE &&
             (first == '(' || (apparent == ARREXP_DALA && islower((unsigned char)first))))
        add_hint(text, "a call is written as in @add(1 2)");
    else if (apparent != options->syntax)
        suggest_syntax(text, apparent, options->mode);
}

void add_rule_hint(Text *text, const arrexp_error *error, const Options *options,
                   const Snippet *source)
{
    if (looks_like_jsonlogic(source))
        add_syntax_hint(text, error, options, source);
}

void add_expression_hint(Text *text, const arrexp_error *error, const Options *options,
                         const Snippet *source)
{
    if (first_of_invalid(source, error) != '{' || !options->expression_file ||
        options->syntax == ARREXP_JSONLOGIC || looks_like_jsonlogic(source)) {
        add_syntax_hint(text, error, options, source);
        return;
    }
    add_hint(text, options->data_file_count
                       ? "the expression's file comes first, and then the data's"
                       : "if this file is the data, give an expression before it, or with -e");
    if (error->kind == ARREXP_ERROR_BUILD)
        add_hint(text, "if the file is an object of named expressions, add --rules");
}
