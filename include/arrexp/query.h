/*
 * Queries: filter, evaluate, group and aggregate the records of any number of inputs.
 *
 * A query compiles its expressions together, so that each record is read once for all of them. Run
 * it over each input, and then read its rows:
 *
 *     arrexp_query *query = arrexp_query_new(&options);
 *     arrexp_stream *stream = arrexp_query_stream(query, &stream_options);
 *     ...feed, finish and free the stream...
 *     for (size_t i = 0; (row = arrexp_query_row(query, i)).type != ARREXP_MISSING; i++)
 *         show(row);
 *
 * The results, rows and errors are the same for any number of threads.
 */
#ifndef ARREXP_QUERY_H
#define ARREXP_QUERY_H

#include <arrexp/stream.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A query holds its totals so far, so it is not thread-safe, and it reads one input at a time. */
typedef struct arrexp_query arrexp_query;

/* The text of an expression. The clause is left out if `text` is NULL. */
typedef struct arrexp_clause {
    const char *text;
    size_t length;
} arrexp_clause;

/*
 * A query's errors and warnings say in their `rule` field what they are about. Its rules are
 * numbered from 1, and each clause has the number below plus the count of rules. The field is 0 if
 * the fault is in the record or the options, or if `select` is the query's only expression.
 */
enum {
    ARREXP_CLAUSE_SELECT = 1,
    ARREXP_CLAUSE_WHERE,
    ARREXP_CLAUSE_GROUP_BY,
    ARREXP_CLAUSE_OUTPUT /* the aggregates, or the gathered records */
};

/* What a query makes of the records that pass `where`. Errors are results in every case. */
typedef enum arrexp_query_output {
    /* A result for each value of `select`. Rules give an object of their values, as ARREXP_RAW. */
    ARREXP_QUERY_VALUES,
    /* The truthy values only. Rules give an array of the truthy rules' names, as ARREXP_RAW. */
    ARREXP_QUERY_MATCHES,
    /* No results, and one row: the number of truthy values. */
    ARREXP_QUERY_COUNT,
    /* No results, and the rows of arrexp_totals_row() for the values. */
    ARREXP_QUERY_TOTALS,
    /* No results, and one row: an array of the records, as ARREXP_RAW, of up to 1 GiB. */
    ARREXP_QUERY_RECORDS
} arrexp_query_output;

/* Zero means the default in every field but `size`, which lets the structure grow. */
typedef struct arrexp_query_options {
    size_t size;
    const arrexp_options *compile; /* for every expression; its max_memory bounds the groups too */
    arrexp_query_output output;

    /*
     * Set `select`, or for values or matches `rules` in its place. ARREXP_QUERY_RECORDS takes
     * neither. Of a Dala source, a query evaluates only the first formula, unless that source is
     * `select` and there is no `group_by`.
     */
    arrexp_clause select;
    const arrexp_rule *rules;
    size_t rule_count;

    arrexp_clause where; /* records for which it is falsy are skipped */

    /* These are only for ARREXP_QUERY_TOTALS. */
    const char *aggregates; /* as the `list` of arrexp_totals_options */
    arrexp_clause group_by;
    /*
     * Takes the place of `group_by` when the key needs options of its own. It must outlive the
     * query, and it costs a second read of each record.
     */
    const arrexp_program *group_program;

    /*
     * Called after an evaluation that may have called `warn` or `trace`, to say which record and
     * expression those calls were about. The expression is numbered as in an error. `user` is what
     * `warn` was given.
     */
    void (*on_note)(const char *text, size_t length, size_t expression, void *user);
} arrexp_query_options;

/* Returns NULL on failure, and bad options are a build error. The query copies the texts. */
ARREXP_API arrexp_query *arrexp_query_new(const arrexp_query_options *options);

/* Accepts NULL. Free the query's stream first. */
ARREXP_API void arrexp_query_free(arrexp_query *query);

/*
 * What the query reads and does. `formula_count` and `prints` describe only one expression if it is
 * given by its number, and otherwise the whole. The answer holds until the next call.
 */
ARREXP_API const arrexp_info *arrexp_query_info(arrexp_query *query, size_t expression);

/*
 * As arrexp_stream_new(), but `take` or `on_result` gets the query's results.
 *
 * An error of ARREXP_CLAUSE_OUTPUT is found only once the records are in order, so it always goes
 * to `on_result`. Totals and gathered records therefore need that callback, and their `take` may
 * send only errors. An error in gathering ends the stream, and has no record and no worker.
 */
ARREXP_API arrexp_stream *arrexp_query_stream(arrexp_query *query,
                                              const arrexp_stream_options *options);

/*
 * Runs the query on one record, as arrexp_eval_json() runs a program; NULL text means that there is
 * no data. The results have no worker, and returning false skips the rest. `print`, `warn` and
 * `on_note` are given `user` too.
 */
ARREXP_API arrexp_stream_status
arrexp_query_run(arrexp_query *query, arrexp_context *context, const char *text, size_t length,
                 bool (*on_result)(const arrexp_result *result, void *user), void *user);

/*
 * How many values of `select` or of the rules have been truthy so far, whatever the output is. If
 * `on_result` has ended a stream, this and the gathered records may include some later records.
 */
ARREXP_API uint64_t arrexp_query_count(const arrexp_query *query);

/* A row for all the inputs so far; ARREXP_MISSING after the last. It holds until the next call. */
ARREXP_API arrexp_value arrexp_query_row(arrexp_query *query, size_t index);

#ifdef __cplusplus
}
#endif

#endif
