/* The public way to evaluate over columns. */
#include "columns/columns.h"

#include <stdlib.h>

/* Arrow may leave out a buffer that is empty, as the bytes of empty or null strings are. */
static bool lacks_bytes(const arrexp_column *column)
{
    return !column->values && column->type == ARREXP_STRING && !column->data;
}

/* What is wrong with a column that has rows; NULL if nothing is. */
static const char *fault_of(const arrexp_column *column, size_t row_count)
{
    if (column->values || column->type == ARREXP_NULL || column->type == ARREXP_MISSING)
        return NULL;
    if (column->type != ARREXP_NUMBER && column->type != ARREXP_BOOLEAN &&
        column->type != ARREXP_STRING)
        return "has a type that only `values` can hold";
    if (column->type == ARREXP_STRING && !column->offsets)
        return "has strings but no `offsets`";
    bool empty = lacks_bytes(column) && column->offsets[column->offset + row_count] == 0;
    return column->data || empty ? NULL : "has no `data`";
}

static bool check_columns(const ColumnJob *job, size_t column_count)
{
    const arrexp_info *info = &job->program->info;
    if (column_count < info->variable_count) {
        error_set(ARREXP_ERROR_DATA, "the program reads %zu columns, but was given %zu",
                  info->variable_count, column_count);
        return false;
    }
    for (size_t i = 0; job->row_count && i < info->variable_count; i++) {
        const char *fault = fault_of(&job->columns[i], job->row_count);
        if (fault) {
            error_set(ARREXP_ERROR_DATA, "the column at index %zu %s", i, fault);
            return false;
        }
    }
    return true;
}

static bool check_job(const ColumnJob *job)
{
    const char *problem = NULL;
    if (job->program->rules)
        problem = "a rule set cannot be evaluated over columns; compile each rule alone";
    else if (!job->program->info.formula_count)
        problem = "the program has no formula to evaluate";
    else if (!job->take)
        problem = "evaluating over columns needs a function to take the results";
    if (problem)
        error_set(ARREXP_ERROR_BUILD, "%s", problem);
    return !problem;
}

/* No string may be NULL, so a missing buffer is replaced in a copy of the columns. */
static bool run_with_buffers(ColumnJob *job)
{
    size_t count = job->program->info.variable_count;
    size_t first = 0;
    while (first < count && !lacks_bytes(&job->columns[first]))
        first++;
    if (first == count)
        return run_columns(job);
    arrexp_column *columns = malloc(count * sizeof *columns);
    if (!columns) {
        error_out_of_memory();
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        columns[i] = job->columns[i];
        if (lacks_bytes(&columns[i]))
            columns[i].data = "";
    }
    job->columns = columns;
    bool finished = run_columns(job);
    free(columns);
    return finished;
}

bool arrexp_eval_columns(Context *context, const Program *program, const arrexp_column *columns,
                         size_t column_count, size_t row_count, arrexp_take_rows *take, void *user)
{
    ColumnJob job = {context, program, columns, row_count, take, user};
    return context && program && check_job(&job) &&
           check_columns(&job, columns ? column_count : 0) && run_with_buffers(&job);
}
