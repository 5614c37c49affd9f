/* Finding the function that a call in a dialect names. */
#include "syntax/parser.h"

#include "base/excerpt.h"
#include "base/nearest.h"

/* A name in another spelling. One that is too long to be any operator's becomes empty. */
typedef struct {
    char text[NEAREST_SIZE];
} Spelling;

static bool is_named(const Dialect *dialect, const char *name, Value typed)
{
    for (uint32_t i = 0; i < typed.length; i++) {
        char c = typed.as.string[i];
        if (name[i] != c && !(dialect->any_case && is_letter(c) && (name[i] ^ c) == 0x20))
            return false;
    }
    return name[typed.length] == '\0';
}

const char *find_host_function(const Parser *parser, const Dialect *dialect, Value typed)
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

/* Turns format-time into FORMAT_TIME, or back, if the dialect spells operators so. */
static Spelling respell(const Dialect *dialect, Value name, bool capitals)
{
    Spelling spelling = {0};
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

/* Whether an operator is there only for a front end, whose name it starts with, to lower to. */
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

/* Why an operator cannot be called from the dialect. If it can, this is NULL. */
static const char *find_obstacle(const Parser *parser, const Dialect *dialect, Builtin *builtin)
{
    const char *advice = find_left_out(dialect, builtin->name);
    if (advice)
        return advice;
    if (!(is_letter(*builtin->name) || dialect->names_operators) || is_helper(builtin->name) ||
        !parser->source->builtins->keep_plain(builtin))
        return "only an array expression can call that operator";
    return NULL;
}

static void offer_builtins(const Parser *parser, const Dialect *dialect, Nearest *nearest)
{
    Builtin builtin;
    for (size_t i = 0; parser->source->builtins->at(i, &builtin); i++) {
        if (find_obstacle(parser, dialect, &builtin))
            continue;
        Spelling name = respell(dialect, make_string(builtin.name, strlen(builtin.name)), true);
        nearest_offer(nearest, name.text, strlen(name.text));
    }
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
    nearest_suggest(&nearest, *dialect->sigil ? "'@" : "'", "'");
    /* Suggestions are slow, so their work counts toward the limit on nodes. */
    parser->nodes += nearest.work / 16;
}

/* With no advice, the error suggests a near name. */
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
    Builtin builtin;
    Spelling wanted = respell(dialect, typed, false);
    if (!parser->source->builtins->find(wanted.text, &builtin))
        return refuse_function(parser, dialect, call, typed, find_left_out(dialect, wanted.text));
    uint32_t most = builtin.max_args;
    const char *obstacle = find_obstacle(parser, dialect, &builtin);
    if (obstacle)
        return refuse_function(parser, dialect, call, typed, obstacle);
    /* The compiler checks the count, but it would allow the arguments that are not plain. */
    Excerpt name = excerpt(parser->source->text + noted_offset(call), noted_name_length(call));
    if (builtin.max_args < most &&
        !arity_check(name.text, NULL, builtin.min_args, builtin.max_args, count))
        return node_break(parser, call);
    call_set_operator(call, builtin.name);
    note_built_in(call, true);
    return call;
}

cJSON *call_resolve(Parser *parser, const Dialect *dialect, cJSON *call, size_t count)
{
    size_t sigil = strlen(dialect->sigil);
    Value typed = make_string(parser->source->text + noted_offset(call) + sigil,
                              noted_name_length(call) - sigil);
    const char *host = find_host_function(parser, dialect, typed);
    if (host) {
        call_set_operator(call, host);
        return call;
    }
    const Function *function = find_own_function(dialect, typed);
    if (!function)
        return call_builtin(parser, dialect, call, typed, count);
    if (!arity_check(function->about.name, function->about.arguments, function->min_args,
                     function->max_args, count))
        return node_break(parser, call);
    call_set_operator(call, function->lowers_to);
    note_built_in(call, !function->hideable);
    return function->lower ? function->lower(parser, call, count) : call;
}
