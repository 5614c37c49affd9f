/*
 * A query: its compiled expressions, and what it has accumulated from the records so far.
 *
 * The expressions are one program, so they share one read of each record. A lone `select` is an
 * ordinary program. Anything more is a rule set, in which the clauses follow the rules. runner.h
 * evaluates it. <arrexp/query.h> describes the functions that have public twins.
 */
#ifndef QUERY_QUERY_H
#define QUERY_QUERY_H

#include "program/program.h"
#include "query/text_extremes.h"
#include "query/totals.h"

#include <arrexp/query.h>

/* A query's rule set ends with a source for each clause that is an expression. */
enum {
    QUERY_CLAUSES = ARREXP_CLAUSE_GROUP_BY
};

/*
 * What a run of consecutive records contributes to the query. Each thread builds its own, and they
 * are merged in the order of the records. Totals are kept out of it: totals.h says why.
 */
typedef struct {
    uint64_t truthy;
    Buffer records; /* the gathered ones, each followed by a comma */
    bool failed;    /* memory ran out, so a record is missing */
} PartialResult;

typedef struct arrexp_query Query;

struct arrexp_query {
    Program *program;
    const Program *group_program; /* the host's, or NULL */
    arrexp_query_output output;
    bool has_rules, has_where, has_group_by;
    bool selects_several; /* more than one formula of `select` is evaluated */
    Value *rule_keys;     /* each rule's name as a JSON string */
    Arena arena;          /* holds those */
    arrexp_info info;     /* the last answer of query_info() */

    /* The host's callbacks. The program calls the runner's, which pass the calls on. */
    bool (*print)(const char *text, size_t length, void *user);
    void (*warn)(const arrexp_error *warning, void *user);
    void (*on_note)(const char *text, size_t length, size_t expression, void *user);

    /* The input that is being read. */
    bool reading;
    arrexp_stream_options input;

    uint64_t truthy;
    Totals *totals;
    TextExtremes text_extremes;
    Buffer records;    /* an opening bracket, and then as in a PartialResult */
    bool records_lost; /* one did not fit */
};

/* Makes a query that has no program yet. The caller has checked the options. */
Query *query_new(const arrexp_query_options *options, size_t max_memory);
void query_free(Query *query);

/* Gives the query its program, which is NULL if compiling failed. */
bool query_adopt(Query *query, Program *program);

/* The number by which errors refer to a clause. */
INLINE size_t query_clause(const Query *query, size_t clause)
{
    return query->program->info.rule_count + clause;
}

const arrexp_info *query_info(Query *query, size_t expression);

/* Adds a partial result to the query, and empties it. */
bool query_merge(Query *query, PartialResult *partial);

Value query_row(Query *query, size_t index);

#endif
