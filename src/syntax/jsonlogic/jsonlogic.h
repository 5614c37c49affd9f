/*
 * The JSONLogic front end. A rule is JSON in which an object with one key is an operation: the key
 * is the operator, and its value holds the arguments. The text is parsed as JSON, and the rule is
 * then lowered to the array expression that means the same.
 *
 * There are two sets of semantics. By default they are those of the JSON Logic community's test
 * suites, and with ARREXP_LENIENT those of the json-logic-js library.
 *
 * Each function here that returns a node returns NULL on failure, with the error set, and accepts
 * NULL for a node that failed.
 */
#ifndef SYNTAX_JSONLOGIC_H
#define SYNTAX_JSONLOGIC_H

#include "syntax/parser.h"
#include "json/token.h"

/*
 * In a loop's body, `var` reads the item in place of the data, and in a fallback of `try` it reads
 * the error. Each such scope binds its value to a name that ends in the scope's depth.
 */
typedef struct LogicScope {
    struct LogicScope *outer;
    enum {
        SCOPE_ITEM,
        SCOPE_REDUCE, /* the data is {"current": item, "accumulator": total} */
        SCOPE_ERROR,
    } kind;
    unsigned depth;
    bool indexed; /* the body reads the item's index */
    bool paired;  /* a `reduce` body reads that whole object, so it must be built */
} LogicScope;

/* An operation that is being lowered. */
typedef struct {
    Parser *parser;
    LogicScope *scope;         /* NULL where the data is the record */
    const cJSON *haystack_var; /* a `var` through which longer paths are read; see lower_in() */
    bool caught;               /* a `try` will catch what fails here */
    bool lenient;
    const Function *function;
    const char *at; /* the operator's name in the text */
    size_t name_length;
    const cJSON *given; /* the key's value */
    const cJSON *first; /* the first argument: `given`, or its first item if it is an array */
    size_t count;
    bool unpacks; /* the arguments are the items of a computed array */
} LogicOperation;

/* What arguments mean by default when they are bare, which is to say not written as an array. */
typedef enum {
    BARE_IS_ARGUMENT, /* the value is the one argument, or the lowering decides */
    BARE_IS_INVALID,  /* the operator is lazy, so it must see each argument */
    BARE_IS_SPREAD, /* the value gives an array of arguments, which a helper operator takes whole */
    BARE_IS_UNPACKED, /* the same, but the array is bound to a name and indexed */
} BareArguments;

/* The part of a Function that only JSONLogic has. */
typedef struct Lowering {
    cJSON *(*lower)(const LogicOperation *operation);
    BareArguments bare;
    uint32_t lenient_most; /* json-logic-js ignores any arguments after this many */
} Lowering;

/* ---- Rules ----------------------------------------------------------------------------------- */

/* Lowers a rule that stands inside an operation. */
cJSON *lower_rule(const LogicOperation *outer, const cJSON *rule);

/* Lowers an argument. One that is left out is null, or undefined if lenient. */
cJSON *lower_argument(const LogicOperation *operation, size_t index);

/* Lowers every argument, and adds it to the end of a call. */
cJSON *add_arguments(const LogicOperation *operation, cJSON *call);

/* A shallow copy of a piece of the rule's JSON, which outlives it. */
cJSON *copy_json(const LogicOperation *operation, const cJSON *json);

/* Lowers a piece of the rule's JSON as a literal, with nothing in it evaluated. */
cJSON *lower_literal(const LogicOperation *operation, const cJSON *json);

/* An "Invalid Arguments" error. It is a build error, except under `try` or when lenient. */
COLD cJSON *refuse_arguments(const LogicOperation *operation, const char *problem);

/* Warns of a comparison of literals that look like wildcards. */
void warn_of_operands(const LogicOperation *comparison);

/* Whether the arguments are bare. In lenient mode, a bare value is simply the one argument. */
INLINE bool is_bare(const LogicOperation *operation)
{
    return !operation->lenient && !cJSON_IsArray(operation->given);
}

/* How many bytes stand between the quotes of a string of the rule. */
INLINE size_t quoted_length(const Parser *parser, const char *quote)
{
    return (size_t)(walk_value(quote, parser->end) - quote) - 2;
}

/* ---- Nodes ----------------------------------------------------------------------------------- */

/* As CALL(), for a call that the author did not write, which keeps its own name. */
#define HELPER(operation, name, ...) \
    node_apply((operation)->parser, name, (operation)->at, 0, NODES(__VA_ARGS__))

/* These two start a CALL() and a HELPER() with no arguments, for node_add() to fill in. */
INLINE cJSON *open_call(const LogicOperation *operation, const char *name)
{
    return node_built_in(operation->parser, name, operation->at, operation->name_length);
}

INLINE cJSON *open_helper(const LogicOperation *operation, const char *name)
{
    return node_built_in(operation->parser, name, operation->at, 0);
}

/* A string node for a name to bind, a key, or text that cannot be mistaken for a wildcard. */
INLINE cJSON *text_node(const LogicOperation *operation, const char *text)
{
    return node_text(operation->parser, operation->at, text, strlen(text));
}

INLINE cJSON *number_node(const LogicOperation *operation, double number)
{
    return node_number(operation->parser, operation->at, number);
}

/* Null, true or false, by its cJSON type. */
INLINE cJSON *atom_node(const LogicOperation *operation, int type)
{
    return node_new(operation->parser, type, operation->at);
}

INLINE cJSON *read_name(const LogicOperation *operation, const char *name)
{
    return HELPER(operation, "var", text_node(operation, name));
}

#endif
