/* What the user asks to evaluate: an expression or a file of rules, and the query made from it. */
#ifndef CLI_EXPRESSION_H
#define CLI_EXPRESSION_H

#include "cli/options.h"
#include "cli/output/sink.h"

#include <arrexp/query.h>

/* A stretch of an expression's `strings`, with a NUL after it. */
typedef struct {
    size_t start, length;
} StoredString;

/* A member of the JSON object that --rules reads. */
typedef struct {
    StoredString name, source;
    size_t name_offset, value_offset; /* in the file */
    arrexp_place place;               /* of its name */
    bool quoted;                      /* its source is the contents of a JSON string */
} FileRule;

typedef struct {
    const Options *options;
    const char *name;
    const char *encoding; /* of its file; NULL for UTF-8 */
    Text text;
    Text rules;   /* a FileRule for each rule of --rules */
    Text strings; /* their names and sources */
    bool gathers; /* it has no text, and its query only gathers the records for --slurp */

    arrexp_query *query;
    arrexp_info info; /* `formula_count` and `prints` are those of the main expression */
    bool traced;
    Sink sink; /* holds the warnings of compiling */
    bool warned_of_source;

    /* In a stream, a worker may use these only once the earlier batches are merged. */
    bool warned_of_data;
    bool output_lost; /* the totals or the gathered records did not fit, which ends the run */
} Expression;

/* Takes the text from -e or from the file. Call expression_free() even after a failure. */
Status expression_read(Expression *expression, const Options *options);

/* Splits a text that is a valid JSON object into rules. */
void expression_split_rules(Expression *expression);

void expression_free(Expression *expression);

static inline size_t expression_rule_count(const Expression *expression)
{
    return expression->rules.length / sizeof(FileRule);
}

/* From here on, rules and clauses are numbered as in a query's errors. */

static inline size_t expression_clause(const Expression *expression, size_t clause)
{
    return expression_rule_count(expression) + clause;
}

/* Returns NULL if the number is not that of a rule. */
const FileRule *expression_rule(const Expression *expression, size_t number);

/* Returns "--where" or "--group-by", or NULL if the number is not that of either. */
const char *expression_option(const Expression *expression, size_t number);

/* The text that is compiled. It is NULL for a clause that this query does not have. */
Snippet expression_source(const Expression *expression, size_t number);

static inline const char *rule_name(const Expression *expression, const FileRule *rule)
{
    return expression->strings.bytes + rule->name.start;
}

/* Adds "rule 'NAME'", the option, or "the expression", to say in a message which is meant. */
void expression_add_label(Text *text, const Expression *expression, size_t number);

/* Moves an error's place from a rule's source to the file. One with no place gets the name's. */
void expression_place_error(const Expression *expression, const FileRule *rule,
                            arrexp_error *error);

#endif
