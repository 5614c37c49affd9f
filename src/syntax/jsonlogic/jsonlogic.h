/*
 * JSONLogic. A rule is JSON, in which an object with one key is an operation: the key is the
 * operator, and its value holds the arguments. The rule is parsed as an array expression's text
 * is, and this front end then builds the array expression that means the same.
 *
 * Each function here that returns a node returns NULL on failure, with the error set, and accepts
 * NULL for a node that failed.
 */
#ifndef SYNTAX_JSONLOGIC_H
#define SYNTAX_JSONLOGIC_H

#include "syntax/parser.h"
#include "json/token.h"

/*
 * In a loop's body, and in a fallback of `try`, something else takes the place of the data. It is
 * bound to a name that ends in the frame's depth.
 */
typedef struct Frame {
    struct Frame *outer;
    enum {
        FRAME_ITEM,
        FRAME_REDUCE, /* the data is {"current": item, "accumulator": total} */
        FRAME_ERROR,
    } kind;
    unsigned depth;
    bool indexed; /* the body reads the item's index */
    bool paired;  /* the body of a `reduce` reads all of its data, which must then be built */
} Frame;

/* An operation that is being lowered. */
typedef struct {
    Parser *parser;
    Frame *frame;        /* NULL where the data is the record */
    const cJSON *holder; /* a plain `var`, through which longer paths are read: see lower_in() */
    bool caught;         /* a `try` will catch what fails here */
    bool lenient;
    const Function *function;
    const char *at; /* the operator's name in the text */
    size_t name_length;
    const cJSON *given; /* the key's value */
    const cJSON *first; /* the first argument: `given`, or its first item if it is an array */
    size_t count;
    bool unpacks; /* the arguments are the items of a computed array */
} Operation;

/* What the community makes of arguments that are not written as an array. */
typedef enum {
    BARE_IS_ARGUMENT, /* they are one argument, or the lowering decides */
    BARE_IS_INVALID,  /* the operator is lazy, so it must see each argument */
    BARE_IS_SPREAD,   /* a computed array holds them, and a helper operator goes through it */
    BARE_IS_UNPACKED, /* the same, but they are taken out one by one */
} Bare;

/* The part of a Function that only JSONLogic has. */
typedef struct Lowering {
    cJSON *(*lower)(const Operation *operation);
    Bare bare;
    uint32_t lenient_most; /* json-logic-js ignores any arguments after this many */
} Lowering;

extern const Dialect jsonlogic_dialect;

/* ---- Rules ---- */

/* Lowers a rule that stands inside an operation. */
cJSON *lower_rule(const Operation *outer, const cJSON *rule);

/* Lowers an argument. One that is left out is null, or undefined if lenient. */
cJSON *lower_argument(const Operation *operation, size_t index);

/* Lowers every argument, and adds it to the end of a call. */
cJSON *add_arguments(const Operation *operation, cJSON *call);

/* A node that shares its children and its text with a part of the rule, which outlives it. */
cJSON *copy_part(const Operation *operation, const cJSON *json);

/* The value of a part of the rule, with nothing in it evaluated. */
cJSON *lower_literal(const Operation *operation, const cJSON *json);

/* A node whose truth, as array expressions see it, is that of `node` in JSONLogic. */
cJSON *as_condition(const Operation *operation, cJSON *node);

/* An "Invalid Arguments" error: a build error, unless the rule has a right to run all the same. */
COLD cJSON *refuse_arguments(const Operation *operation, const char *problem);

/* Whether the community's meaning applies to arguments that are not written as an array. */
INLINE bool is_bare(const Operation *operation)
{
    return !operation->lenient && !cJSON_IsArray(operation->given);
}

/* How many bytes stand between the quotes of a string of the rule. */
INLINE size_t quoted_length(const Parser *parser, const char *quote)
{
    return (size_t)(walk_value(quote, parser->end) - quote) - 2;
}

/* ---- Nodes ---- */

cJSON *make_call(const Operation *operation, bool named, const char *name, cJSON *const *args,
                 size_t count);

#define NODES(...) (cJSON *[]){__VA_ARGS__}, sizeof((cJSON *[]){__VA_ARGS__}) / sizeof(cJSON *)

/* A call of a built-in operator, which errors and traces show under the author's name for it. */
#define CALL(operation, name, ...) make_call(operation, true, name, NODES(__VA_ARGS__))

/* The same for a call that the author did not write, which keeps its own name. */
#define AID(operation, name, ...) make_call(operation, false, name, NODES(__VA_ARGS__))

INLINE cJSON *open_call(const Operation *operation, const char *name)
{
    return make_call(operation, true, name, NULL, 0);
}

INLINE cJSON *open_aid(const Operation *operation, const char *name)
{
    return make_call(operation, false, name, NULL, 0);
}

/* Text that is taken as it is: a name to bind, a key, or a string that has no $ in front. */
INLINE cJSON *make_word(const Operation *operation, const char *text)
{
    return node_text(operation->parser, operation->at, text, strlen(text));
}

INLINE cJSON *make_figure(const Operation *operation, double number)
{
    return node_number(operation->parser, operation->at, number);
}

/* Null, true or false, by its cJSON type. */
INLINE cJSON *make_atom(const Operation *operation, int type)
{
    return node_new(operation->parser, type, operation->at);
}

INLINE cJSON *read_name(const Operation *operation, const char *name)
{
    return AID(operation, "var", make_word(operation, name));
}

/* ---- Frames ---- */

typedef struct {
    char text[sizeof "'accumulator4294967295'"];
} Name;

/* The name under which a frame binds its "item", "index", "accumulator", "pair" or "error". */
Name frame_name(const Frame *frame, const char *word);

/* Fills in a frame, and gives the operation as it is seen from inside that. */
Operation frame_enter(const Operation *operation, Frame *frame);

/* ---- Warnings, which the parser keeps for the rule as a whole ---- */

void warn_of_operands(const Operation *comparison);

/* ---- The operators that have files of their own ---- */

/* The path of a rule that only calls `reader`, which is "var" or "val", on one string; or NULL. */
const char *plain_path(const Operation *operation, const cJSON *rule, const char *reader);

cJSON *lower_var(const Operation *operation);
cJSON *lower_val(const Operation *operation);
cJSON *lower_exists(const Operation *operation);
cJSON *lower_missing(const Operation *operation);
cJSON *lower_missing_some(const Operation *operation);

#endif
