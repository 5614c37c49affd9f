/* The public ways to run a query, and to aggregate values without one. */
#include "api/compile.h"
#include "api/sized.h"
#include "base/error.h"
#include "query/runner.h"

#include <stdlib.h>

/* ---- Queries ------------------------------------------------------------------------------- */

static const SizedType options_type = SIZED_TYPE(arrexp_query_options, on_note);

/* What is wrong with a query's options; NULL if nothing is. */
static const char *find_problem(const arrexp_query_options *options)
{
    arrexp_query_output output = options->output;
    bool has_group = options->group_by.text || options->group_program;
    if ((unsigned)output > ARREXP_QUERY_RECORDS)
        return "unknown output";
    if (options->rule_count && !options->rules)
        return "`rules` is NULL";
    if (options->rules && (options->select.text || output > ARREXP_QUERY_MATCHES))
        return "`rules` take the place of `select`, and give only values or matches";
    if (output == ARREXP_QUERY_RECORDS && options->select.text)
        return "ARREXP_QUERY_RECORDS takes no `select`";
    if (output != ARREXP_QUERY_RECORDS && !options->select.text && !options->rules)
        return "set `select`";
    if (output != ARREXP_QUERY_TOTALS && (options->aggregates || has_group))
        return "aggregates and groups need ARREXP_QUERY_TOTALS";
    if (options->group_by.text && options->group_program)
        return "set either `group_by` or `group_program`";
    return NULL;
}

static arrexp_rule as_source(arrexp_clause clause)
{
    return (arrexp_rule){NULL, clause.text, clause.text ? clause.length : 0};
}

static SourceUse use_of_select(arrexp_query_output output)
{
    if (output == ARREXP_QUERY_MATCHES || output == ARREXP_QUERY_COUNT)
        return USE_CONDITION;
    return output == ARREXP_QUERY_VALUES ? USE_EACH : USE_ONE;
}

static Program *compile_expressions(const arrexp_query_options *options, arrexp_options *settings)
{
    SourceUse use = use_of_select(options->output);
    if (options->select.text && !options->where.text && !options->group_by.text)
        return compile_text(options->select.text, options->select.length, use, settings);
    size_t count = options->rule_count;
    arrexp_rule *sources = malloc((count + QUERY_CLAUSES) * sizeof *sources);
    if (!sources) {
        error_out_of_memory();
        return NULL;
    }
    for (size_t i = 0; i < count; i++)
        sources[i] = options->rules[i];
    sources[count + ARREXP_CLAUSE_SELECT - 1] = as_source(options->select);
    sources[count + ARREXP_CLAUSE_WHERE - 1] = as_source(options->where);
    sources[count + ARREXP_CLAUSE_GROUP_BY - 1] = as_source(options->group_by);
    Program *program = compile_sources(sources, count, QUERY_CLAUSES, use, settings);
    free(sources);
    return program;
}

Query *arrexp_query_new(const arrexp_query_options *options)
{
    arrexp_query_options own;
    if (!sized_copy(&options_type, &own, options))
        return NULL;
    const char *problem = find_problem(&own);
    if (problem)
        sized_refuse(&options_type, problem);
    arrexp_options settings;
    if (problem || !read_compile_options(&settings, own.compile))
        return NULL;
    settings.size = sizeof settings;
    Query *query = query_new(&own, settings.max_memory);
    if (query && query_adopt(query, compile_expressions(&own, &settings)))
        return query;
    query_free(query);
    return NULL;
}

void arrexp_query_free(Query *query)
{
    query_free(query);
}

const arrexp_info *arrexp_query_info(Query *query, size_t expression)
{
    return query_info(query, expression);
}

/* From here on, NULL or a failed value comes from a failed call, whose error is left as it is. */

arrexp_stream_status arrexp_query_run(Query *query, Context *context, const char *text,
                                      size_t length,
                                      bool (*on_result)(const arrexp_result *result, void *user),
                                      void *user)
{
    if (query && context && on_result)
        return query_run(query, context, text, length, on_result, user);
    if (query && context)
        error_set(ARREXP_ERROR_BUILD, "arrexp_query_run: `on_result` is NULL");
    return ARREXP_STREAM_FAILED;
}

uint64_t arrexp_query_count(const Query *query)
{
    return query ? query->truthy : 0;
}

Value arrexp_query_row(Query *query, size_t index)
{
    return query ? query_row(query, index) : FAILURE;
}

/* ---- Totals -------------------------------------------------------------------------------- */

Totals *arrexp_totals_new(const arrexp_totals_options *options)
{
    static const SizedType type = SIZED_TYPE(arrexp_totals_options, max_memory);
    arrexp_totals_options own;
    return sized_copy(&type, &own, options) ? totals_new(&own) : NULL;
}

void arrexp_totals_free(Totals *totals)
{
    totals_free(totals);
}

bool arrexp_totals_add(Totals *totals, Value group, Value value)
{
    return totals && !failed(group) && !failed(value) && totals_add(totals, group, value);
}

Value arrexp_totals_row(Totals *totals, size_t index)
{
    return totals ? totals_row(totals, index) : FAILURE;
}
