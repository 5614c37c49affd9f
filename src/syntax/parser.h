/* What the front ends share: their tokens, their function tables, and the making of nodes. */
#ifndef SYNTAX_PARSER_H
#define SYNTAX_PARSER_H

#include "syntax/arity.h"
#include "syntax/source.h"
#include "value/index.h"

typedef struct {
    Source *source;
    const char *at;
    const char *end;
    int depth;
    size_t nodes;
    Table wildcards;     /* Elise: the first names of those in the text */
    const char *warning; /* JSONLogic: about the rule as a whole, in static text */
} Parser;

/* A function of a front end. */
typedef struct {
    arrexp_operator about;
    uint32_t min_args, max_args;
    const char *lowers_to; /* the operator */
    /* Adjusts the call, if naming the operator is not enough. May return another node. */
    cJSON *(*lower)(Parser *parser, cJSON *call, size_t count);
    /*
     * A host function with the operator's name is called in its place. Stored programs rely on that
     * for the functions that have it; a new one leaves it unset, and so reaches the built-in.
     */
    bool hideable;
    const struct Lowering *lowering; /* in place of `lower`, for JSONLogic */
} Function;

/* A name that a dialect's authors know with a meaning that it lacks here, and what to tell them. */
typedef struct {
    const char *name;
    const char *advice;
} LeftOut;

typedef struct Dialect {
    const Function *functions;
    size_t function_count;
    const LeftOut *left_out;
    size_t left_out_count;
    const char *sigil;   /* before a function's name */
    bool any_case;       /* names may be in either case, and an operator's has '_' for '-' */
    const char *escapes; /* the letters that may follow a backslash */
    bool doubled_quotes;
    bool names_operators; /* its functions are called operators, and a name may be a symbol */
} Dialect;

Parser parser_start(Source *source);

/* Each function below that returns a pointer returns NULL on failure, with the error set. */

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

/* Steps into a bracket, or fails at the nesting limit. */
bool parser_descend(Parser *parser);
void parser_ascend(Parser *parser);

/* As walk_escape(), but refuses U+0000 and lone surrogates, which a cJSON string cannot hold. */
const char *parser_escape(const Source *source, const char *at, uint32_t *code);

/* A string, number or wildcard; anything else is an error that says what was `expected`. */
cJSON *parser_atom(Parser *parser, const Dialect *dialect, const char *expected);

cJSON *node_new(Parser *parser, int type, const char *at);
cJSON *node_number(Parser *parser, const char *at, double number);
cJSON *node_text(Parser *parser, const char *at, const char *text, size_t length);

/*
 * Gives a span to a node, and to the nodes below it, unless they have one. A front end calls this
 * when it has read and lowered a construct, so all that it made up for that gets the same span.
 */
cJSON *node_span(cJSON *node, size_t start, size_t end);

/* The same, for the text from `start` to where the parser is. */
INLINE cJSON *node_finish(const Parser *parser, cJSON *node, const char *start)
{
    return node_span(node, parser_offset(parser, start), parser_offset(parser, parser->at));
}

/* Makes the call [name]. Its author's own name for it is the `name_length` bytes at `at`. */
cJSON *node_call(Parser *parser, const char *name, const char *at, size_t name_length);

/* The same, for a call that no host function can hide. */
cJSON *node_built_in(Parser *parser, const char *name, const char *at, size_t name_length);

/* Adds to the end of an array, and returns the array. */
cJSON *node_add(cJSON *array, cJSON *item);

/* Turns a node into [name, node] in place. Errors will show the position and name of `like`. */
cJSON *node_wrap(Parser *parser, cJSON *node, const char *name, const cJSON *like);

/* Turns a node into the build error that has just been set. */
cJSON *node_break(Parser *parser, cJSON *node);

/* Whether a node is a call of one of the operators in a NULL-terminated list. */
bool node_calls(const cJSON *node, const char *const *operators);

/* Whether a node's value is certain to be of one of the types. */
bool node_is_of(const Parser *parser, const cJSON *node, Types types);

/*
 * Whether a node is a boolean or a call of a test. Unlike node_is_of(), it goes by the name alone,
 * even if that is a host function's. The first release's lowerings do, and stored programs keep it.
 */
bool node_gives_boolean(const cJSON *node);

void call_set_operator(cJSON *call, const char *name);

INLINE cJSON *call_first_argument(const cJSON *call)
{
    return call->child->next;
}

/* The name of the host's function that an author means by this one, less its sigil; or NULL. */
const char *find_host_function(const Parser *parser, const Dialect *dialect, Value typed);

/* The dialect's own function of that name; or NULL. */
const Function *find_own_function(const Dialect *dialect, Value typed);

/* Makes a call with `count` arguments one of the built-in operator of that name, or an error. */
cJSON *call_builtin(Parser *parser, const Dialect *dialect, cJSON *call, Value typed, size_t count);

/*
 * Finds the function that a call with `count` arguments names, and lowers the call. The host's
 * functions come first, then the dialect's, and then the built-in operators with plain arguments.
 */
cJSON *call_resolve(Parser *parser, const Dialect *dialect, cJSON *call, size_t count);

#endif
