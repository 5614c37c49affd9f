/*
 * The toolkit from which a front end is built.
 *
 * A Parser is a position in the source, with the counts that enforce the limits on nesting and
 * size. The parser_ functions read the tokens that syntaxes have in common, and report parse
 * errors. The node_ functions build array expressions in the source's arena. A syntax with
 * functions of its own lists them in a Dialect, and call_resolve() then lowers each call: it
 * rewrites it into operators.
 *
 * A function that returns a pointer returns NULL on failure, with the error set. node_add(),
 * node_apply(), node_span() and node_finish() accept NULL for a node that failed, so a nest of
 * calls needs only one check.
 */
#ifndef SYNTAX_PARSER_H
#define SYNTAX_PARSER_H

#include "base/nearest.h"
#include "syntax/source.h"
#include "value/index.h"

typedef struct {
    Source *source;
    const char *at;
    const char *end;
    int depth;
    size_t nodes;
    Table wildcards;         /* Elise: the first key of each wildcard in the text */
    const char *stray_quote; /* the latest \" that has no partner in its string; or NULL */
    const Warning *warning;  /* JSONLogic: a static warning about the whole rule */
} Parser;

/* A call that is being lowered. Errors in the nodes built for it show its position and its name. */
typedef struct {
    Parser *parser;
    cJSON *call;
    const char *at; /* the function's name in the text */
    size_t name_length;
    size_t count;
    cJSON *args[4]; /* the first arguments; NULL for those that were left out */
} CallSite;

/* A function of a dialect, such as Dala's SUM. */
typedef struct {
    arrexp_operator about;
    uint32_t min_args, max_args;
    const char *lowers_to; /* the name of the operator that it becomes */
    /* Rewrites the call, if changing its name is not enough. It may return another node. */
    cJSON *(*lower)(const CallSite *site);
    /*
     * Whether a custom function named `lowers_to` is called in place of that operator. Stored
     * programs rely on this for the first release's functions. Leave it unset for a new function.
     */
    bool hideable;
    const struct Lowering *lowering; /* in place of `lower`, for JSONLogic */
} Function;

/* A function that users may expect but that the dialect lacks, and what to use instead. */
typedef struct {
    const char *name;
    const char *advice;
} LeftOut;

/* How a syntax names its functions and spells its strings. */
typedef struct Dialect {
    const Function *functions;
    size_t function_count;
    const LeftOut *left_out;
    size_t left_out_count;
    const char *unknown_advice; /* follows "if" in the error for any other unknown name; or NULL */
    const char *sigil;          /* before a function's name */
    bool any_case;              /* names ignore case, and an operator's '-' is written '_' */
    const char *escapes;        /* the letters that may follow a backslash */
    bool doubled_quotes;        /* "" in a string is one quote */
    bool names_operators;       /* messages say "operator", and a name may be a symbol */
} Dialect;

extern const Dialect dala_dialect;
extern const Dialect jsonlogic_dialect;

/*
 * A name for a lowering to bind. Neither a wildcard nor a key in brackets can spell a name in
 * single quotes, so it never shadows the data.
 */
#define PRIVATE_NAME(word) "'" word "'"

Parser parser_start(Source *source);

/* ---- Tokens ---------------------------------------------------------------------------------- */

/* These set a parse error: the first at `at`, the second at whatever the parser has reached. */
COLD cJSON *parser_fail(const Source *source, const char *at, const char *format, ...) PRINTF(3);
COLD cJSON *parser_expected(const Parser *parser, const char *expected);

INLINE bool parser_sees(const Parser *parser, char c)
{
    return parser->at < parser->end && *parser->at == c;
}

INLINE size_t parser_offset(const Parser *parser, const char *at)
{
    return (size_t)(at - parser->source->text);
}

/* These consume an opening bracket, which fails at the nesting limit, and a closing one. */
bool parser_descend(Parser *parser);
void parser_ascend(Parser *parser);

/* As walk_escape(), but refuses U+0000 and lone surrogates, which a cJSON string cannot hold. */
const char *parser_escape(const Source *source, const char *at, uint32_t *code);

/* After a parse error, points out a backslash that may have kept a string open. Returns false. */
COLD bool parser_blame_backslash(const Parser *parser);

/* Parses a string, number or wildcard. For anything else, the error says what was `expected`. */
cJSON *parser_atom(Parser *parser, const Dialect *dialect, const char *expected);

/* ---- Nodes ----------------------------------------------------------------------------------- */

/* In each of these, `at` is where errors about the node will point. */
cJSON *node_new(Parser *parser, int type, const char *at);
cJSON *node_number(Parser *parser, const char *at, double number);
cJSON *node_text(Parser *parser, const char *at, const char *text, size_t length);

/*
 * Gives a span to a node, and to the nodes below it, unless they have one. A front end calls this
 * when it has read and lowered a construct, so all that it made up for that gets the same span.
 */
cJSON *node_span(cJSON *node, size_t start, size_t end);

/* The same, and notes that the node gives the value of a construct, so that a trace shows it. */
INLINE cJSON *node_written(cJSON *node, size_t start, size_t end)
{
    if (node)
        notes_of(node)->written = true;
    return node_span(node, start, end);
}

/* The same, for the text from `start` to where the parser is. */
INLINE cJSON *node_finish(const Parser *parser, cJSON *node, const char *start)
{
    return node_written(node, parser_offset(parser, start), parser_offset(parser, parser->at));
}

/* Makes the call [name]. The author spelled that name as the `name_length` bytes at `at`. */
cJSON *node_call(Parser *parser, const char *name, const char *at, size_t name_length);

/* The same, for a built-in operator that no custom function can replace. */
cJSON *node_built_in(Parser *parser, const char *name, const char *at, size_t name_length);

/* Makes a call of a built-in operator with its arguments, which NODES() can list. */
cJSON *node_apply(Parser *parser, const char *name, const char *at, size_t name_length,
                  cJSON *const *args, size_t count);

#define NODES(...) (cJSON *[]){__VA_ARGS__}, sizeof((cJSON *[]){__VA_ARGS__}) / sizeof(cJSON *)

/* The same at a CallSite or a LogicOperation. Errors and traces show the author's name for it. */
#define CALL(site, name, ...) \
    node_apply((site)->parser, name, (site)->at, (site)->name_length, NODES(__VA_ARGS__))

/* If a lowering gave a helper of its own making, this gives it the author's name for the call. */
cJSON *node_name_after(const Parser *parser, cJSON *node, const char *at, size_t name_length);

/* Adds to the end of an array, and returns the array. */
cJSON *node_add(cJSON *array, cJSON *item);

/* Turns a node into [name, node] in place. Errors will show the position and name of `like`. */
cJSON *node_wrap(Parser *parser, cJSON *node, const char *name, const cJSON *like);

/* Turns a node into the build error that has just been set; see note_error(). */
cJSON *node_break(Parser *parser, cJSON *node);

/* Whether a node is a call of one of the operators in a NULL-terminated list. */
bool node_calls(const cJSON *node, const char *const *operators);

/* Whether a node's value is certain to be of one of the types. */
bool node_is_of(const Parser *parser, const cJSON *node, Types types);

/*
 * Whether a node is a boolean, or a call of an operator that gives one. Unlike node_is_of(), this
 * goes by the name even if a custom function has it, because the first release's lowerings did.
 */
bool node_gives_boolean(const cJSON *node);

/* Returns the call. */
cJSON *call_set_operator(cJSON *call, const char *name);

INLINE cJSON *call_first_argument(const cJSON *call)
{
    return call->child->next;
}

/* ---- Resolving calls ------------------------------------------------------------------------- */

/* A name as a dialect or the operator table spells it. One that is too long becomes empty. */
typedef struct {
    char text[NEAREST_SIZE];
} RespelledName;

/* Turns format-time into FORMAT_TIME, or back, if the dialect spells operators so. */
RespelledName respell(const Dialect *dialect, Value name, bool capitals);

/* The name of the custom function that `typed` means, where `typed` has no sigil; or NULL. */
const char *find_custom_function(const Parser *parser, const Dialect *dialect, Value typed);

/* The dialect's own function of that name; or NULL. */
const Function *find_own_function(const Dialect *dialect, Value typed);

/* Points a call at the built-in operator `typed`, or turns it into a build error. */
cJSON *call_builtin(Parser *parser, const Dialect *dialect, cJSON *call, Value typed, size_t count);

/*
 * Finds the function that a call names, and lowers the call. Custom
 * functions come first, then the dialect's own, and then the built-in operators whose arguments are
 * all plain expressions.
 */
cJSON *call_resolve(Parser *parser, const Dialect *dialect, cJSON *call);

#endif
