/* What Dala's parser needs to lower its functions and its operators. */
#ifndef SYNTAX_DALA_DALA_H
#define SYNTAX_DALA_DALA_H

#include "syntax/parser.h"

extern const Dialect dala_dialect;

/*
 * A name for a lowering to bind. Neither a wildcard nor a key in brackets can spell one in quotes,
 * so it never hides the data.
 */
#define PRIVATE_NAME(word) "'" word "'"

/* From the loosest to the tightest. */
typedef enum {
    LEVEL_COMPARISON,
    LEVEL_JOIN,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_POWER,
    LEVEL_PERCENT, /* this one has no right operand */
} Level;

typedef struct {
    const char *spelling;
    Level level;
    const char *lowers_to;
} Infix;

/* The operator that the parser is at; NULL if there is none. */
const Infix *infix_at(const Parser *parser);

/* Operators that apply in turn, each to the result so far. Start one with its `start` and `value`.
 */
typedef struct {
    size_t start; /* of the first operand, with any parentheses around it */
    cJSON *value;
    const Infix *last;
    unsigned depth; /* of the operators in `value` */
    cJSON *earlier; /* a `let` that binds the results before `value`, once there are any */
} Chain;

/* Applies the operator at `at`. `right` is NULL for '%'. */
bool chain_extend(Parser *parser, Chain *chain, const Infix *infix, const char *at, cJSON *right);

cJSON *chain_finish(const Chain *chain);

#endif
