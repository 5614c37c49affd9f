/*
 * Elise: a small Lisp. Commas are white space.
 *
 *     program = form { form }
 *     form    = string | number | nil | true | false | name | wildcard
 *             | "@" name "(" { form } ")" | "[" { form } "]"
 */
#include "base/error.h"
#include "syntax/name.h"
#include "syntax/parser.h"
#include "json/token.h"

/* What a name may hold besides letters, digits and '_'. */
static const char name_marks[] = "-?!";

static cJSON *refuse(Parser *parser, cJSON *node, const char *message)
{
    error_set(ARREXP_ERROR_BUILD, "%s", message);
    return node_break(parser, node);
}

/* Only nil and false are falsy. An @if with no else gets nil. */
static cJSON *lower_condition(const CallSite *site)
{
    Parser *parser = site->parser;
    cJSON *condition = site->args[0];
    if (!node_gives_boolean(condition) && !node_wrap(parser, condition, "elise-bool", condition))
        return NULL;
    return site->count == 2 ? node_add(site->call, node_new(parser, cJSON_NULL, parser->at - 1))
                            : site->call;
}

static cJSON *lower_sub(const CallSite *site)
{
    return call_set_operator(site->call, site->count <= 2 ? "-" : "difference");
}

static cJSON *lower_div(const CallSite *site)
{
    return call_set_operator(site->call, site->count == 2 ? "/" : "quotient");
}

static cJSON *lower_eq(const CallSite *site)
{
    return call_set_operator(site->call, site->count == 2 ? "==" : "all-equal");
}

static cJSON *lower_not_eq(const CallSite *site)
{
    call_set_operator(site->call, site->count == 2 ? "!=" : "all-equal");
    return site->count == 2 ? site->call : node_wrap(site->parser, site->call, "!", site->call);
}

static bool may_be_nil(const cJSON *node)
{
    static const char *const operators[] = {"+", "-", "*", "/", "difference", "quotient", NULL};
    if (node->type == cJSON_String)
        return is_wildcard(node->valuestring, strlen(node->valuestring));
    return !cJSON_IsNumber(node) && !node_gives_boolean(node) && !node_calls(node, operators);
}

static cJSON *lower_print(const CallSite *site)
{
    for (cJSON *argument = site->args[0]; argument; argument = argument->next) {
        if (may_be_nil(argument) && !node_wrap(site->parser, argument, "elise-shown", argument))
            return NULL;
    }
    return site->call;
}

/* Joins the forms from `first` on into one node, which evaluates them in order. */
static cJSON *sequence(Parser *parser, cJSON *first)
{
    if (!first->next)
        return first;
    cJSON *call = node_call(parser, "do", parser->source->text + noted_offset(first), 0);
    if (!call)
        return NULL;
    call->child->next = first;
    const cJSON *last = first;
    while (last->next)
        last = last->next;
    return node_span(call, noted_start(first), noted_end(last));
}

/* Moves the list's names and values into the call, which so far has only its operator. */
static cJSON *add_bindings(Parser *parser, cJSON *call, cJSON *list)
{
    for (cJSON *name = list->child; name;) {
        cJSON *value = name->next;
        if (!node_calls(name, (const char *[]){"var", NULL}))
            return refuse(parser, name, "@let needs a name here, as in @let([x 1] x)");
        if (!value)
            return refuse(parser, name, "this name has no value; write pairs, as in [x 1, y 2]");
        cJSON *next = value->next;
        node_add(node_add(call, call_first_argument(name)), value);
        name = next;
    }
    return call;
}

static cJSON *lower_let(const CallSite *site)
{
    Parser *parser = site->parser;
    cJSON *call = site->call;
    cJSON *list = site->args[0];
    if (!notes_of(list)->fragment)
        return refuse(parser, list, "@let needs names and values in brackets, as in @let([x 1] x)");
    const char *close = parser->at - 1;
    cJSON *body =
        site->count > 1 ? sequence(parser, list->next) : node_new(parser, cJSON_NULL, close);
    if (!body || !list->child)
        return body;
    notes_of(call)->last = call->child;
    cJSON *bound = add_bindings(parser, call, list);
    if (bound != call)
        return bound;
    node_add(call, body);
    if (site->count > 1)
        return call;
    /* With no body, the values are checked but never evaluated. */
    cJSON *never =
        node_add(node_call(parser, "if", site->at, 0), node_new(parser, cJSON_False, site->at));
    return node_add(node_add(never, call), node_new(parser, cJSON_NULL, close));
}

/* clang-format off */
static const Function functions[] = {
    {.about = {"@add", "number ...", "Adds numbers; 0 for none"},
     .min_args = 0, .max_args = MANY, .lowers_to = "+", .hideable = true},
    {.about = {"@sub", "number ...", "The first minus the rest; negates one"},
     .min_args = 1, .max_args = MANY, .lowers_to = "-", .lower = lower_sub, .hideable = true},
    {.about = {"@mul", "number ...", "Multiplies numbers; 1 for none"},
     .min_args = 0, .max_args = MANY, .lowers_to = "*", .hideable = true},
    {.about = {"@div", "number ...", "The first over the rest; inverts one"},
     .min_args = 1, .max_args = MANY, .lowers_to = "/", .lower = lower_div, .hideable = true},
    {.about = {"@greatr", "number ...", "Whether each is above the next"},
     .min_args = 1, .max_args = MANY, .lowers_to = "decreasing", .hideable = true},
    {.about = {"@greatr-eq", "number ...", "Whether none is below the next"},
     .min_args = 1, .max_args = MANY, .lowers_to = "non-increasing", .hideable = true},
    {.about = {"@less", "number ...", "Whether each is below the next"},
     .min_args = 1, .max_args = MANY, .lowers_to = "increasing", .hideable = true},
    {.about = {"@less-eq", "number ...", "Whether none is above the next"},
     .min_args = 1, .max_args = MANY, .lowers_to = "non-decreasing", .hideable = true},
    {.about = {"@eq", "value ...", "Whether all are equal"},
     .min_args = 1, .max_args = MANY, .lowers_to = "==", .lower = lower_eq, .hideable = true},
    {.about = {"@not-eq", "value ...", "Whether any differ"},
     .min_args = 1, .max_args = MANY, .lowers_to = "!=", .lower = lower_not_eq, .hideable = true},
    {.about = {"@bool", "value", "False for nil and false; else true"},
     .min_args = 1, .max_args = 1, .lowers_to = "elise-bool", .hideable = true},
    {.about = {"@not", "value", "True for nil and false; else false"},
     .min_args = 1, .max_args = 1, .lowers_to = "!", .lower = lower_condition, .hideable = true},
    {.about = {"@and", "value ...", "The first nil or false, or the last"},
     .min_args = 0, .max_args = MANY, .lowers_to = "elise-and", .hideable = true},
    {.about = {"@or", "value ...", "The first other value, or the last"},
     .min_args = 0, .max_args = MANY, .lowers_to = "elise-or", .hideable = true},
    {.about = {"@if", "condition then [else]", "Chooses; nil with no else"},
     .min_args = 2, .max_args = 3, .lowers_to = "if", .lower = lower_condition, .hideable = true},
    {.about = {"@let", "[name value ...] body ...", "Binds names for a body"},
     .min_args = 1, .max_args = MANY, .lowers_to = "let", .lower = lower_let, .hideable = true},
    {.about = {"@print", "value ...", "Prints values, a space apart"},
     .min_args = 0, .max_args = MANY, .lowers_to = "print", .lower = lower_print, .hideable = true},
    {.about = {"@println", "value ...", "The same, and ends the line"},
     .min_args = 0, .max_args = MANY, .lowers_to = "println", .lower = lower_print,
     .hideable = true},
};
/* clang-format on */

static const Dialect elise = {
    .functions = functions,
    .function_count = COUNT_OF(functions),
    .sigil = "@",
    .escapes = "\"\\nrt",
};

static cJSON *parse_form(Parser *parser, const char *expected);

static void skip_blanks(Parser *parser)
{
    while (parser->at < parser->end && (is_space(*parser->at) || *parser->at == ','))
        parser->at++;
}

/* Adds to `array` the forms up to a closing bracket. */
static bool parse_forms(Parser *parser, cJSON *array, char close)
{
    if (!array || !parser_descend(parser))
        return false;
    const char *expected = close == ')' ? "a value or ')'" : "a value or ']'";
    for (skip_blanks(parser); !parser_sees(parser, close); skip_blanks(parser)) {
        if (!node_add(array, parse_form(parser, expected)))
            return false;
    }
    parser_ascend(parser);
    return true;
}

static cJSON *parse_call(Parser *parser)
{
    const char *start = parser->at;
    parser->at = name_end(start + 1, parser->end, name_marks);
    if (parser->at == start + 1)
        return parser_expected(parser, "a function's name after '@'");
    cJSON *call = node_call(parser, "", start, (size_t)(parser->at - start));
    skip_blanks(parser);
    if (call && !parser_sees(parser, '('))
        return parser_expected(parser, "'(' after the function's name");
    return parse_forms(parser, call, ')') ? call_resolve(parser, &elise, call) : NULL;
}

/*
 * Only @let takes a list. So a list is parsed as a build error that holds the items, and
 * lower_let() takes it apart.
 */
static cJSON *parse_list(Parser *parser)
{
    cJSON *list = node_new(parser, cJSON_Array, parser->at);
    if (!parse_forms(parser, list, ']') ||
        !refuse(parser, list, "a list in brackets can only be the first argument of @let"))
        return NULL;
    notes_of(list)->fragment = true;
    return list;
}

static cJSON *parse_name(Parser *parser)
{
    const char *start = parser->at;
    parser->at = name_end(start, parser->end, name_marks);
    size_t length = (size_t)(parser->at - start);
    Value name = make_string(start, length);
    if (same_text(name, STRING_OF("nil")))
        return node_new(parser, cJSON_NULL, start);
    if (same_text(name, STRING_OF("true")) || same_text(name, STRING_OF("false")))
        return node_new(parser, *start == 't' ? cJSON_True : cJSON_False, start);
    /*
     * In Elise $x always reads the data, but in an array expression a binding of x would capture
     * it. So where the text has $x, the name x is bound as x'.
     */
    bool clashes = table_find(&parser->wildcards, name) != NULL;
    cJSON *text = node_new(parser, cJSON_String, start);
    char *spelling = text ? arena_alloc(&parser->source->arena, length + 2) : NULL;
    if (!spelling)
        return NULL;
    memcpy(bytes_copy(spelling, start, length), clashes ? "'" : "\0", 2);
    text->valuestring = spelling;
    return node_add(node_call(parser, "var", start, length), text);
}

static cJSON *parse_form(Parser *parser, const char *expected)
{
    const char *start = parser->at;
    if (parser_sees(parser, '@'))
        return node_finish(parser, parse_call(parser), start);
    if (parser_sees(parser, '['))
        return node_finish(parser, parse_list(parser), start);
    bool name = name_end(parser->at, parser->end, "") > parser->at &&
                !starts_with_digit(parser->at, parser->end);
    cJSON *atom = name ? parse_name(parser) : parser_atom(parser, &elise, expected);
    /* Without this, `1-2` would quietly be two numbers. */
    if (atom && !ends_token(parser->at, parser->end) && *parser->at != ')')
        return parser_expected(parser, "a space between values");
    return node_finish(parser, atom, start);
}

/* Collects the name after each $. One that is really inside a string does no harm. */
static bool note_wildcards(Parser *parser)
{
    for (const char *at = parser->at; at < parser->end; at++) {
        if (*at != '$')
            continue;
        Value name = make_string(at + 1, (size_t)(name_end(at + 1, parser->end, "") - at - 1));
        if (!table_enter(&parser->wildcards, &parser->source->arena, name))
            return false;
    }
    return true;
}

static bool parse_elise(Source *source)
{
    Parser parser = parser_start(source);
    cJSON *first = NULL;
    cJSON **link = &first;
    if (!note_wildcards(&parser))
        return false;
    skip_blanks(&parser);
    do {
        *link = parse_form(&parser, "a value or a function");
        if (!*link)
            return parser_blame_backslash(&parser);
        (*link)->next = NULL; /* a @let may lower to one of its own arguments */
        link = &(*link)->next;
        skip_blanks(&parser);
    } while (parser.at < parser.end);
    source->formulas = sequence(&parser, first);
    source->formula_count = 1;
    return source->formulas != NULL;
}

const Syntax elise_syntax = {
    .about = {.name = "elise",
              .extension = "elise",
              .noun = "an Elise program",
              .null_word = "nil",
              .true_word = "true",
              .false_word = "false"},
    .parse = parse_elise,
    .ignored_flags = ARREXP_LENIENT | ARREXP_DEFER_ERRORS,
    .dialect = &elise,
    .binder = "@let",
    .path_start = "$",
    .path_end = "",
};
