/* What Dala and Elise share: their tokens, their function tables, and the making of nodes. */
#ifndef SYNTAX_PARSER_H
#define SYNTAX_PARSER_H

#include "base/index.h"
#include "syntax/arity.h"
#include "syntax/syntax.h"

typedef struct {
    Source *source;
    const char *at;
    const char *end;
    int depth;
    size_t nodes;
    Table wildcards; /* Elise: the first names of those in the text */
} Parser;

/* A function of a front end. */
typedef struct {
    arrexp_operator about;
    uint32_t min_args, max_args;
    const char *lowers_to; /* the operator */
    /* Adjusts the call, if naming the operator is not enough. May return another node. */
    cJSON *(*lower)(Parser *parser, cJSON *call, size_t count);
} Function;

typedef struct {
    const Function *functions;
    size_t function_count;
    const char *sigil; /* before a function's name */
    bool any_case;
    const char *escapes; /* the letters that may follow a backslash */
    bool doubled_quotes;
} Dialect;

Parser parser_start(Source *source);

/* All that returns a pointer here returns NULL after setting the error, and passes a NULL on. */

COLD cJSON *parser_fail(const Source *source, const char *at, const char *format, ...) PRINTF(3);
COLD cJSON *parser_expected(const Parser *parser, const char *expected);

INLINE bool parser_sees(const Parser *parser, char c)
{
    return parser->at < parser->end && *parser->at == c;
}

/* Steps into a bracket, or fails at the nesting limit. */
bool parser_descend(Parser *parser);
void parser_ascend(Parser *parser);

/* As walk_escape(), but refuses U+0000 and lone surrogates, which a cJSON string cannot hold. */
const char *parser_escape(const Source *source, const char *at, uint32_t *code);

/* A string, number or wildcard; anything else is an error that says what was `expected`. */
cJSON *parser_atom(Parser *parser, const Dialect *dialect, const char *expected);

cJSON *node_new(Parser *parser, int type, const char *at);
cJSON *node_text(Parser *parser, const char *at, const char *text, size_t length);

/* [name], which stands at `at`, where the user's own name for it is `name_length` bytes. */
cJSON *node_call(Parser *parser, const char *name, const char *at, size_t name_length);

/* Adds to the end of an array, and returns the array. */
cJSON *node_add(cJSON *array, cJSON *item);

/* Turns a node into [name, node] where it is, under the place and name of `like`. */
cJSON *node_wrap(Parser *parser, cJSON *node, const char *name, const cJSON *like);

/* Turns a node into the build error that has just been set. */
cJSON *node_break(Parser *parser, cJSON *node);

/* Whether a node is a call of one of the operators in a NULL-terminated list. */
bool node_calls(const cJSON *node, const char *const *operators);

/* Whether a node's value is certain to be true or false. */
bool node_gives_boolean(const cJSON *node);

void call_set_operator(cJSON *call, const char *name);

INLINE cJSON *call_first_argument(const cJSON *call)
{
    return call->child->next;
}

/* Finds the function that a call with `count` arguments names, and lowers the call. */
cJSON *call_resolve(Parser *parser, const Dialect *dialect, cJSON *call, size_t count);

#endif
