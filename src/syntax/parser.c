/* The tokens, the building of nodes and the resolving of calls that the front ends share. */
#include "syntax/parser.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/utf8.h"
#include "syntax/foreign.h"
#include "syntax/name.h"
#include "json/diagnose.h"
#include "json/token.h"

/* ---- Tokens ---------------------------------------------------------------------------------- */

Parser parser_start(Source *source)
{
    return (Parser){.source = source, .at = source->text, .end = source->text + source->length};
}

cJSON *parser_fail(const Source *source, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_begin(ARREXP_ERROR_PARSE);
    error_append_list(format, arguments);
    va_end(arguments);
    source_place_error(source, (size_t)(at - source->text));
    return NULL;
}

cJSON *parser_expected(const Parser *parser, const char *expected)
{
    const char *at = parser->at;
    error_begin(ARREXP_ERROR_PARSE);
    diagnose_unexpected(expected, at, parser->end);
    while (parser->at == parser->end && at > parser->source->text && is_space(at[-1]))
        at--;
    source_place_error(parser->source, parser_offset(parser, at));
    return NULL;
}

bool parser_descend(Parser *parser)
{
    if (parser->depth == MAX_EXPRESSION_DEPTH) {
        error_too_deep("the expression", MAX_EXPRESSION_DEPTH);
        source_place_error(parser->source, parser_offset(parser, parser->at));
        return false;
    }
    parser->depth++;
    parser->at++;
    return true;
}

void parser_ascend(Parser *parser)
{
    parser->depth--;
    parser->at++;
}

const char *parser_escape(const Source *source, const char *at, uint32_t *code)
{
    const char *after = walk_escape(at, source->text + source->length, code);
    if (*code == 0)
        parser_fail(source, at, "an expression cannot hold \\u0000; pass such text in the data");
    else if (is_surrogate(*code))
        parser_fail(source, at, "%.6s is half of a surrogate pair; add the other half", at);
    else
        return after;
    return NULL;
}

/* Reads one character of a string and returns its end. */
static const char *read_character(const Parser *parser, const Dialect *dialect, const char *at,
                                  uint32_t *code)
{
    if (*at == '\\') {
        if (escape_size(at, parser->end) && strchr(dialect->escapes, at[1]))
            return parser_escape(parser->source, at, code);
        parser_fail(parser->source, at, "this is not an escape; write \\\\ for a backslash");
        return NULL;
    }
    size_t size = utf8_decode(at, parser->end, code);
    if (!size || !*code) {
        parser_expected(&(Parser){.source = parser->source, .at = at, .end = parser->end}, "text");
        return NULL;
    }
    /* A doubled quote stands for one quote, and CRLF for one line feed. */
    if (*at == '"' || (*at == '\r' && at[1] == '\n')) {
        *code = (unsigned char)at[1];
        return at + 2;
    }
    return at + size;
}

static const char *find_closing_quote(Parser *parser, const Dialect *dialect)
{
    const char *earlier = parser->stray_quote;
    for (const char *at = parser->at + 1; at < parser->end; at++) {
        bool more = parser->end - at > 1;
        if (more && *at == '\\' && at[1] == '"')
            parser->stray_quote = parser->stray_quote == earlier ? at : earlier;
        if (more && (*at == '\\' || (dialect->doubled_quotes && *at == '"' && at[1] == '"')))
            at++;
        else if (*at == '"')
            return at;
    }
    parser_fail(parser->source, parser->at,
                "the text ends inside this string; it needs a closing double quote");
    error_set_cause(ARREXP_CAUSE_CUT_SHORT);
    return NULL;
}

bool parser_blame_backslash(const Parser *parser)
{
    if (parser->stray_quote && error_last()->kind == ARREXP_ERROR_PARSE) {
        Position place =
            source_position(parser->source, TEXT_START, parser_offset(parser, parser->stray_quote));
        error_append("; the \\\" at %u:%u does not end its string, so write \\\\ there if you mean "
                     "a backslash",
                     (unsigned)place.line, (unsigned)place.column);
    }
    return false;
}

static cJSON *parse_string(Parser *parser, const Dialect *dialect)
{
    const char *open = parser->at;
    const char *close = find_closing_quote(parser, dialect);
    cJSON *node = close ? node_text(parser, open, open + 1, (size_t)(close - open - 1)) : NULL;
    if (!node)
        return NULL;
    char *out = node->valuestring;
    for (const char *at = open + 1; at < close;) {
        uint32_t code;
        at = read_character(parser, dialect, at, &code);
        if (!at)
            return NULL;
        out = utf8_encode(out, code);
    }
    *out = '\0';
    parser->at = close + 1;
    size_t length = (size_t)(out - node->valuestring);
    bool resembles = is_false_wildcard(node->valuestring, length);
    if (!resembles && !is_wildcard(node->valuestring, length))
        return node;
    /* Quoted text is never meant as a wildcard here, so `literal` also spares it the warning. */
    if (!node_wrap(parser, node, "literal", node))
        return NULL;
    notes_of(node)->built_in = resembles;
    return node;
}

static cJSON *parse_number(Parser *parser)
{
    const char *start = parser->at;
    const char *end = match_number(start, parser->end);
    if (!end || name_end(end, parser->end, ".") != end) {
        end = name_end(start, parser->end, ".+-");
        return parser_fail(parser->source, start,
                           "'%s' is not a number; write it like -0.5, 12 or 1e9",
                           excerpt(start, (size_t)(end - start)).text);
    }
    cJSON *node = node_new(parser, cJSON_Number, start);
    parser->at = end;
    return node && source_read_number(parser->source, node, start, end) ? node : NULL;
}

cJSON *parser_atom(Parser *parser, const Dialect *dialect, const char *expected)
{
    const char *start = parser->at;
    if (start == parser->end)
        return parser_expected(parser, expected);
    if (*start == '"')
        return parse_string(parser, dialect);
    if (is_digit(*start) || *start == '-' || *start == '+' || *start == '.')
        return parse_number(parser);
    const char *end = wildcard_end(start, parser->end);
    if (!end)
        return parser_expected(parser, expected);
    parser->at = end;
    return node_text(parser, start, start, (size_t)(end - start));
}

/* ---- Nodes ----------------------------------------------------------------------------------- */

cJSON *node_new(Parser *parser, int type, const char *at)
{
    if (++parser->nodes > MAX_EXPRESSION_NODES) {
        error_set(ARREXP_ERROR_LIMIT, "the expression, as JSON, passes the size limit of 16 MiB");
        return NULL;
    }
    if (++parser->source->excess_nodes > MAX_EXCESS_NODES) {
        error_set(ARREXP_ERROR_LIMIT,
                  "the expression, as JSON, passes the size limit for its length: "
                  "one node for every two bytes, and %d more",
                  MAX_EXCESS_NODES);
        source_place_error(parser->source, parser_offset(parser, at));
        return NULL;
    }
    struct {
        cJSON node;
        Notes notes;
    } *made = arena_alloc(&parser->source->arena, sizeof *made);
    if (!made)
        return NULL;
    made->node = (cJSON){.type = type};
    notes_attach(&made->node, &made->notes, parser_offset(parser, at));
    return &made->node;
}

cJSON *node_span(cJSON *node, size_t start, size_t end)
{
    if (!node || noted_end(node))
        return node;
    note_span(node, start, end);
    for (cJSON *child = node->child; child; child = child->next)
        node_span(child, start, end);
    return node;
}

cJSON *node_text(Parser *parser, const char *at, const char *text, size_t length)
{
    cJSON *node = node_new(parser, cJSON_String, at);
    if (node)
        node->valuestring = arena_copy(&parser->source->arena, text, length);
    return node && node->valuestring ? node : NULL;
}

cJSON *call_set_operator(cJSON *call, const char *name)
{
    /* cJSON has no const strings, but nothing writes to or frees these. */
    memcpy(&call->child->valuestring, &name, sizeof name);
    return call;
}

cJSON *node_call(Parser *parser, const char *name, const char *at, size_t name_length)
{
    cJSON *call = node_new(parser, cJSON_Array, at);
    if (!call || !node_add(call, node_new(parser, cJSON_String, at)))
        return NULL;
    notes_of(call)->name_length = (uint32_t)name_length;
    return call_set_operator(call, name);
}

cJSON *node_built_in(Parser *parser, const char *name, const char *at, size_t name_length)
{
    cJSON *call = node_call(parser, name, at, name_length);
    if (call)
        notes_of(call)->built_in = true;
    return call;
}

cJSON *node_apply(Parser *parser, const char *name, const char *at, size_t name_length,
                  cJSON *const *args, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!args[i])
            return NULL;
    }
    cJSON *call = node_built_in(parser, name, at, name_length);
    for (size_t i = 0; i < count; i++)
        node_add(call, args[i]);
    return call;
}

cJSON *node_number(Parser *parser, const char *at, double number)
{
    cJSON *node = node_new(parser, cJSON_Number, at);
    if (node)
        node->valuedouble = number;
    return node;
}

cJSON *node_name_after(const Parser *parser, cJSON *node, const char *at, size_t name_length)
{
    if (cJSON_IsArray(node) && !noted_end(node) && !notes_of(node)->name_length) {
        notes_of(node)->offset = (uint32_t)parser_offset(parser, at);
        notes_of(node)->name_length = (uint32_t)name_length;
    }
    return node;
}

cJSON *node_add(cJSON *array, cJSON *item)
{
    if (!array || !item)
        return NULL;
    if (array->child)
        notes_of(array)->last->next = item;
    else
        array->child = item;
    notes_of(array)->last = item;
    item->next = NULL;
    return array;
}

cJSON *node_wrap(Parser *parser, cJSON *node, const char *name, const cJSON *like)
{
    const char *at = parser->source->text + noted_offset(like);
    size_t name_length = like != node ? notes_of(like)->name_length : 0;
    cJSON *call = node_call(parser, name, at, name_length);
    if (!call)
        return NULL;
    if (noted_end(like))
        node_span(call, noted_start(like), noted_end(like));
    /* Swap the two, so that whatever pointed to the node now points to the call. */
    cJSON inner = *node;
    *node = *call;
    node->next = inner.next;
    *call = inner;
    return node_add(node, call);
}

cJSON *node_break(Parser *parser, cJSON *node)
{
    if (error_last()->kind == ARREXP_ERROR_MEMORY)
        return NULL;
    const char *message = error_last()->message;
    char *copy = arena_copy(&parser->source->arena, message, strlen(message));
    note_error(node, copy);
    return copy ? node : NULL;
}

bool node_calls(const cJSON *node, const char *const *operators)
{
    if (node->type != cJSON_Array)
        return false;
    while (*operators && strcmp(*operators, node->child->valuestring) != 0)
        operators++;
    return *operators != NULL;
}

bool node_gives_boolean(const cJSON *node)
{
    static const char *const operators[] = {"==",
                                            "!=",
                                            "!",
                                            "elise-bool",
                                            "all-equal",
                                            "increasing",
                                            "decreasing",
                                            "non-decreasing",
                                            "non-increasing",
                                            NULL};
    return cJSON_IsBool(node) || node_calls(node, operators);
}

bool node_is_of(const Parser *parser, const cJSON *node, Types types)
{
    const Source *source = parser->source;
    if (cJSON_IsNumber(node))
        return types & TYPE_NUMBER;
    if (cJSON_IsBool(node))
        return types & TYPE_BOOLEAN;
    if (cJSON_IsString(node))
        return types & TYPE_STRING && !is_wildcard(node->valuestring, strlen(node->valuestring));
    if (!cJSON_IsArray(node) ||
        (!notes_of(node)->built_in && source_hides(source, node->child->valuestring)))
        return false;
    const Signature *builtin = source->signatures->find(node->child->valuestring);
    return builtin && !(builtin->gives & ~TYPE_INT64 & ~types);
}

/* ---- Resolving calls ------------------------------------------------------------------------- */

enum {
    SUGGESTION_NODES = 64 /* the least that a suggestion counts for */
};

static bool is_named(const Dialect *dialect, const char *name, Value typed)
{
    for (uint32_t i = 0; i < typed.length; i++) {
        char c = typed.as.string[i];
        if (name[i] != c && !(dialect->any_case && is_letter(c) && (name[i] ^ c) == 0x20))
            return false;
    }
    return name[typed.length] == '\0';
}

const char *find_custom_function(const Parser *parser, const Dialect *dialect, Value typed)
{
    const arrexp_options *options = parser->source->options;
    for (size_t i = 0; i < options->function_count; i++) {
        assert(options->functions[i].name);
        if (is_named(dialect, options->functions[i].name, typed))
            return options->functions[i].name;
    }
    return NULL;
}

const Function *find_own_function(const Dialect *dialect, Value typed)
{
    size_t sigil = strlen(dialect->sigil);
    for (size_t i = 0; i < dialect->function_count; i++) {
        if (is_named(dialect, dialect->functions[i].about.name + sigil, typed))
            return &dialect->functions[i];
    }
    return NULL;
}

RespelledName respell(const Dialect *dialect, Value name, bool capitals)
{
    RespelledName spelling = {0};
    for (uint32_t i = 0; name.length < sizeof spelling.text && i < name.length; i++) {
        char c = name.as.string[i];
        if (dialect->any_case && is_letter(c))
            c = (char)(capitals ? c & ~0x20 : c | 0x20);
        else if (dialect->any_case && (c == '-' || c == '_'))
            c = c == '-' ? '_' : '-';
        spelling.text[i] = c;
    }
    return spelling;
}

/* Whether an operator, such as dala-concat, exists only for a front end to lower to. */
static bool is_helper(const char *name)
{
    const Syntax *syntax;
    for (int i = 0; (syntax = syntax_of((arrexp_syntax)i)) != NULL; i++) {
        size_t length = strlen(syntax->about.name);
        if (syntax->dialect && strncmp(name, syntax->about.name, length) == 0 &&
            name[length] == '-')
            return true;
    }
    return false;
}

/* The advice for a name that the dialect leaves out; NULL for any other. */
static const char *find_left_out(const Dialect *dialect, const char *name)
{
    for (size_t i = 0; i < dialect->left_out_count; i++) {
        if (strcmp(dialect->left_out[i].name, name) == 0)
            return dialect->left_out[i].advice;
    }
    return NULL;
}

/* Returns why the dialect cannot call an operator, or NULL if it can. */
static const char *find_obstacle(const Dialect *dialect, const Signature *builtin)
{
    const char *advice = find_left_out(dialect, builtin->name);
    if (advice)
        return advice;
    if (!(is_letter(*builtin->name) || dialect->names_operators) || is_helper(builtin->name) ||
        signature_plain_args(builtin) < builtin->min_args)
        return "only an array expression can call that operator";
    return NULL;
}

static void offer_builtins(const Parser *parser, const Dialect *dialect, Nearest *nearest)
{
    const Signature *builtin;
    for (size_t i = 0; (builtin = parser->source->signatures->at(i)) != NULL; i++) {
        if (find_obstacle(dialect, builtin))
            continue;
        RespelledName name =
            respell(dialect, make_string(builtin->name, strlen(builtin->name)), true);
        nearest_offer(nearest, name.text, strlen(name.text));
    }
}

/* Suggests the operator that another language knows by this name, if the dialect can call it. */
static bool suggest_translation(const Parser *parser, const Dialect *dialect, Value typed)
{
    const Signature *known =
        translate_name(parser->source->signatures, respell(dialect, typed, false).text);
    if (!known || !is_letter(*known->name) || find_obstacle(dialect, known))
        return false;
    Value name = make_string(known->name, strlen(known->name));
    if (find_own_function(dialect, name))
        return false; /* The dialect's function of that name may mean something else. */
    error_append("; did you mean '%s%s'?", dialect->sigil, respell(dialect, name, true).text);
    return true;
}

static void suggest_function(Parser *parser, const Dialect *dialect, Value typed)
{
    const arrexp_options *options = parser->source->options;
    Nearest nearest = nearest_start(typed.as.string, typed.length);
    for (size_t i = 0; i < dialect->function_count; i++) {
        const char *name = dialect->functions[i].about.name + strlen(dialect->sigil);
        nearest_offer(&nearest, name, strlen(name));
    }
    for (size_t i = 0; i < options->function_count; i++)
        nearest_offer(&nearest, options->functions[i].name, strlen(options->functions[i].name));
    offer_builtins(parser, dialect, &nearest);
    bool suggested = suggest_translation(parser, dialect, typed) ||
                     nearest_suggest(&nearest, *dialect->sigil ? "'@" : "'", "'");
    if (dialect->unknown_advice)
        error_append("%s %s", suggested ? " If" : "; if", dialect->unknown_advice);
    /* Suggestions are slow, so their work counts toward the limit on nodes. */
    parser->nodes += nearest.work / 16 + SUGGESTION_NODES;
}

/* Turns a call into an unknown-function error. Without `advice`, it suggests a similar name. */
static COLD cJSON *refuse_function(Parser *parser, const Dialect *dialect, cJSON *call, Value typed,
                                   const char *advice)
{
    error_set(ARREXP_ERROR_BUILD, "unknown %s '%s%s'",
              dialect->names_operators ? "operator" : "function", dialect->sigil,
              excerpt(typed.as.string, typed.length).text);
    if (advice)
        error_append("; %s", advice);
    else
        suggest_function(parser, dialect, typed);
    return node_break(parser, call);
}

cJSON *call_builtin(Parser *parser, const Dialect *dialect, cJSON *call, Value typed, size_t count)
{
    RespelledName wanted = respell(dialect, typed, false);
    const Signature *builtin = parser->source->signatures->find(wanted.text);
    if (!builtin)
        return refuse_function(parser, dialect, call, typed, find_left_out(dialect, wanted.text));
    const char *obstacle = find_obstacle(dialect, builtin);
    if (obstacle)
        return refuse_function(parser, dialect, call, typed, obstacle);
    /* The compiler checks the count too, but would allow the arguments that are not plain. */
    Excerpt name = excerpt(parser->source->text + noted_offset(call), notes_of(call)->name_length);
    uint32_t most = signature_plain_args(builtin);
    if (most < builtin->max_args && !arity_check(name.text, NULL, builtin->min_args, most, count))
        return node_break(parser, call);
    notes_of(call)->built_in = true;
    return call_set_operator(call, builtin->name);
}

cJSON *call_resolve(Parser *parser, const Dialect *dialect, cJSON *call)
{
    const char *at = parser->source->text + noted_offset(call);
    CallSite site = {parser, call, at, .name_length = notes_of(call)->name_length};
    for (cJSON *argument = call_first_argument(call); argument; argument = argument->next) {
        if (site.count < COUNT_OF(site.args))
            site.args[site.count] = argument;
        site.count++;
    }
    size_t sigil = strlen(dialect->sigil);
    Value typed = make_string(at + sigil, site.name_length - sigil);
    const char *custom = find_custom_function(parser, dialect, typed);
    if (custom)
        return call_set_operator(call, custom);
    const Function *function = find_own_function(dialect, typed);
    if (!function)
        return call_builtin(parser, dialect, call, typed, site.count);
    if (!arity_check(function->about.name, function->about.arguments, function->min_args,
                     function->max_args, site.count))
        return node_break(parser, call);
    call_set_operator(call, function->lowers_to);
    notes_of(call)->built_in = !function->hideable;
    return function->lower ? node_name_after(parser, function->lower(&site), at, site.name_length)
                           : call;
}
