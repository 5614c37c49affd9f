/* Making a query, merging partial results into it, and reading its rows. */
#include "query/query.h"

#include "base/error.h"
#include "rules/index.h"
#include "json/write.h"

#include <stdlib.h>

enum {
    LARGEST_SPARE = 2 << 20 /* a partial result keeps a buffer of up to this size for reuse */
};

/* ---- Making a query ------------------------------------------------------------------------- */

static bool start_totals(Query *query, const char *aggregates, size_t max_memory)
{
    query->totals =
        totals_new(&(arrexp_totals_options){.list = aggregates,
                                            .grouped = query->has_group_by || query->group_program,
                                            .max_memory = max_memory});
    if (!query->totals)
        error_set_rule(ARREXP_CLAUSE_OUTPUT);
    else
        query->text_extremes = text_extremes_start(aggregates);
    return query->totals != NULL;
}

Query *query_new(const arrexp_query_options *options, size_t max_memory)
{
    Query *query = malloc(sizeof *query);
    if (!query) {
        error_out_of_memory();
        return NULL;
    }
    *query = (Query){.group_program = options->group_program,
                     .output = options->output,
                     .has_rules = options->rules != NULL,
                     .has_where = options->where.text != NULL,
                     .has_group_by = options->group_by.text != NULL,
                     .on_note = options->on_note};
    if (query->output != ARREXP_QUERY_TOTALS ||
        start_totals(query, options->aggregates, max_memory))
        return query;
    query_free(query);
    return NULL;
}

void query_free(Query *query)
{
    if (!query)
        return;
    program_free(query->program);
    arena_free(&query->arena);
    totals_free(query->totals);
    buffer_free(&query->records);
    free(query);
}

static bool quote_name(Query *query, Buffer *json, size_t rule)
{
    const char *name = query->program->info.rule_names[rule];
    json->length = 0;
    if (!json_write_string(json, name, strlen(name)))
        return false;
    const char *key = arena_copy(&query->arena, json->bytes, json->length);
    query->rule_keys[rule] = make_string(key, json->length);
    return key != NULL;
}

/* Every result repeats the rules' names, so they are quoted once, here. */
static bool quote_names(Query *query)
{
    size_t count = query->program->info.rule_count;
    query->rule_keys = arena_alloc(&query->arena, count * sizeof(Value));
    bool quoted = query->rule_keys != NULL;
    Buffer json = {0};
    for (size_t i = 0; quoted && i < count; i++)
        quoted = quote_name(query, &json, i);
    buffer_free(&json);
    return quoted;
}

bool query_adopt(Query *query, Program *program)
{
    query->program = program;
    if (!program)
        return false;
    query->print = program->options.print;
    query->warn = program->options.warn;
    query->selects_several =
        !query->has_group_by &&
        query_info(query, query_clause(query, ARREXP_CLAUSE_SELECT))->formula_count > 1;
    return !query->has_rules || quote_names(query);
}

const arrexp_info *query_info(Query *query, size_t expression)
{
    const RuleSet *set = query->program->rules;
    query->info = query->program->info;
    if (set && expression > 0 && expression <= set->count) {
        query->info.formula_count = set->rules[expression - 1].formula_count;
        query->info.prints = set->rules[expression - 1].prints;
    } else if (expression > (set ? 0 : ARREXP_CLAUSE_SELECT)) {
        query->info.formula_count = 0;
        query->info.prints = false;
    }
    return &query->info;
}

/* ---- Accumulating --------------------------------------------------------------------------- */

static bool add_records(Query *query, const PartialResult *partial)
{
    Buffer *all = &query->records;
    if (partial->failed) {
        error_out_of_memory();
        return false;
    }
    if (!all->length && !buffer_append(all, "[", 1))
        return false;
    if (partial->records.length > MAX_RECORD_SIZE - all->length) {
        error_set(ARREXP_ERROR_LIMIT, "the gathered records pass the size limit of 1 GiB");
        return false;
    }
    /* Reading the row turns the last comma into a bracket. */
    if (all->length > 1)
        all->bytes[all->length - 1] = ',';
    return buffer_append(all, partial->records.bytes, partial->records.length);
}

bool query_merge(Query *query, PartialResult *partial)
{
    query->truthy += partial->truthy;
    bool merged = (!partial->records.length && !partial->failed) || add_records(query, partial);
    if (!merged) {
        query->records_lost = true;
        error_set_rule(query_clause(query, ARREXP_CLAUSE_OUTPUT));
    }
    /* Buffers circulate among the threads, so a few huge records would in time enlarge them all. */
    if (partial->records.capacity > LARGEST_SPARE)
        buffer_free(&partial->records);
    partial->records.length = 0;
    *partial = (PartialResult){.records = partial->records};
    return merged;
}

/* ---- Rows ----------------------------------------------------------------------------------- */

static Value records_row(Query *query)
{
    Buffer *all = &query->records;
    if (query->records_lost) {
        error_set(ARREXP_ERROR_LIMIT, "the gathered records are incomplete, since one did not fit");
        return FAILURE;
    }
    if (!all->length)
        return make_view(ARREXP_RAW, "[]", 2);
    all->bytes[all->length - 1] = ']';
    return make_view(ARREXP_RAW, all->bytes, all->length);
}

static Value find_row(Query *query, size_t index)
{
    if (query->output == ARREXP_QUERY_TOTALS)
        return totals_row(query->totals, index);
    if (query->output == ARREXP_QUERY_COUNT && index == 0)
        return make_integer((Integer){false, query->truthy});
    return query->output == ARREXP_QUERY_RECORDS && index == 0 ? records_row(query) : MISSING;
}

Value query_row(Query *query, size_t index)
{
    Value row = find_row(query, index);
    if (failed(row))
        error_set_rule(query_clause(query, ARREXP_CLAUSE_OUTPUT));
    return row;
}
