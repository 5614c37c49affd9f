/*
 * Dala: spreadsheet formulas.
 *
 *     source  = { ["="] formula }
 *     formula = string | number | TRUE | FALSE | wildcard | name "(" [formula {"," formula}] ")"
 */
#include "base/excerpt.h"
#include "syntax/name.h"
#include "syntax/parser.h"
#include "json/token.h"

static bool gives_string(const cJSON *node)
{
    static const char *const operators[] = {"concat", "dala-concat", "upcase", "literal", NULL};
    if (node->type == cJSON_String)
        return !is_wildcard(node->valuestring, strlen(node->valuestring));
    return node_calls(node, operators);
}

static bool gives_number(const cJSON *node)
{
    return node->type == cJSON_Number ||
           node_calls(node, (const char *[]){"+", "-", "*", "/", NULL});
}

/* Plain concat will do unless a boolean might need its Dala spelling. */
static cJSON *lower_concat(Parser *parser, cJSON *call, size_t count)
{
    (void)parser;
    (void)count;
    for (const cJSON *argument = call_first_argument(call); argument; argument = argument->next) {
        if (!gives_string(argument) && !gives_number(argument))
            call_set_operator(call, "dala-concat");
    }
    return call;
}

static cJSON *lower_upper(Parser *parser, cJSON *call, size_t count)
{
    (void)count;
    cJSON *text = call_first_argument(call);
    return gives_string(text) || node_wrap(parser, text, "dala-concat", call) ? call : NULL;
}

static cJSON *lower_if(Parser *parser, cJSON *call, size_t count)
{
    (void)count;
    cJSON *condition = call_first_argument(call);
    if (!node_gives_boolean(condition) && !node_wrap(parser, condition, "dala-bool", call))
        return NULL;
    /* IF(a, b, IF(c, d, e)) is one flat `if`, as its author would write it in JSON. */
    cJSON *otherwise = condition->next->next;
    if (node_calls(otherwise, (const char *[]){"if", NULL})) {
        condition->next->next = call_first_argument(otherwise);
        call->child->prev = otherwise->child->prev;
    }
    return call;
}

/* clang-format off */
static const Function functions[] = {
    {{"CONCAT", "value, ...", "Joins values into one string"}, 1, MANY, "concat", lower_concat},
    {{"DIVIDE", "a, b", "a divided by b"}, 2, 2, "/", NULL},
    {{"EQ", "a, b", "Whether two values are equal"}, 2, 2, "==", NULL},
    {{"IF", "condition, then, else", "Chooses by a boolean"}, 3, 3, "if", lower_if},
    {{"MULTIPLY", "a, b", "a times b"}, 2, 2, "*", NULL},
    {{"NEQ", "a, b", "Whether two values differ"}, 2, 2, "!=", NULL},
    {{"SUBTRACT", "a, b", "a minus b"}, 2, 2, "-", NULL},
    {{"SUM", "number, ...", "Adds numbers"}, 1, MANY, "+", NULL},
    {{"UPPER", "value", "A value as text in capitals"}, 1, 1, "upcase", lower_upper},
};
/* clang-format on */

static const Dialect dala = {
    .functions = functions,
    .function_count = COUNT_OF(functions),
    .sigil = "",
    .any_case = true,
    .escapes = "\"\\/bfnrtu",
    .doubled_quotes = true,
};

static cJSON *parse_formula(Parser *parser);

static void skip_blanks(Parser *parser)
{
    parser->at = skip_space(parser->at, parser->end);
}

/* Without this, `$a -1` would quietly be two formulas. */
static bool refuse_infix(Parser *parser)
{
    while (parser_sees(parser, ' ') || parser_sees(parser, '\t'))
        parser->at++;
    if (parser->at == parser->end || !*parser->at || !strchr("+-*/&<>=^", *parser->at))
        return true;
    parser_fail(parser->source, parser->at,
                "Dala has no '%c' between values; use a function, such as SUM(a, b) or EQ(a, b)",
                *parser->at);
    return false;
}

static cJSON *parse_call(Parser *parser, const char *name, size_t length)
{
    cJSON *call = node_call(parser, "", name, length);
    if (!call || !parser_descend(parser))
        return NULL;
    size_t count = 0;
    for (skip_blanks(parser); !parser_sees(parser, ')'); skip_blanks(parser)) {
        if (count > 0 && !parser_sees(parser, ','))
            return parser_expected(parser, "a comma or ')'");
        parser->at += count++ > 0;
        skip_blanks(parser);
        if (parser_sees(parser, ')'))
            return parser_fail(parser->source, parser->at,
                               "a trailing comma is not allowed before ')'; remove it");
        if (!node_add(call, parse_formula(parser)) || !refuse_infix(parser))
            return NULL;
    }
    parser_ascend(parser);
    return call_resolve(parser, &dala, call, count);
}

static bool spells(const char *word, size_t length, const char *capitals)
{
    size_t i = 0;
    while (i < length && capitals[i] && (word[i] & ~0x20) == capitals[i])
        i++;
    return i == length && !capitals[i];
}

static NOINLINE cJSON *parse_word(Parser *parser, const char *word, size_t length)
{
    parser->at = word + length;
    if (spells(word, length, "TRUE"))
        return node_new(parser, cJSON_True, word);
    if (spells(word, length, "FALSE"))
        return node_new(parser, cJSON_False, word);
    Excerpt name = excerpt(word, length);
    return parser_fail(parser->source, word,
                       "'%s' is not a value; write \"%s\" in double quotes for text, $%s to read "
                       "the data, or add '(' to call it",
                       name.text, name.text, name.text);
}

static cJSON *parse_formula(Parser *parser)
{
    const char *word = parser->at;
    if (name_end(word, parser->end, "") == word || is_digit(*word))
        return parser_atom(parser, &dala, "a value or a function");
    parser->at = name_end(word, parser->end, ".-");
    size_t length = (size_t)(parser->at - word);
    skip_blanks(parser);
    return parser_sees(parser, '(') ? parse_call(parser, word, length)
                                    : parse_word(parser, word, length);
}

bool parse_dala(Source *source)
{
    Parser parser = parser_start(source);
    cJSON formulas = {0};
    for (skip_blanks(&parser); parser.at < parser.end; skip_blanks(&parser)) {
        parser.at += parser_sees(&parser, '=');
        skip_blanks(&parser);
        if (!node_add(&formulas, parse_formula(&parser)) || !refuse_infix(&parser))
            return false;
        source->formula_count++;
    }
    source->formulas = formulas.child;
    return true;
}

const arrexp_operator *dala_function_at(size_t index)
{
    return index < COUNT_OF(functions) ? &functions[index].about : NULL;
}
