/* The public way to evaluate over columns. */
#include "columns/columns.h"

/* What is wrong with a column that has rows; NULL if nothing is. */
static const char *fault_of(const arrexp_column *column)
{
    if (column->values || column->type == ARREXP_NULL || column->type == ARREXP_MISSING)
        return NULL;
    if (column->type != ARREXP_NUMBER && column->type != ARREXP_BOOLEAN &&
        column->type != ARREXP_STRING)
        return "has a type that only `values` can hold";
    if (column->type == ARREXP_STRING && !column->offsets)
        return "has strings but no `offsets`";
    return column->data ? NULL : "has no `data`";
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
        const char *fault = fault_of(&job->columns[i]);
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

bool arrexp_eval_columns(Context *context, const Program *program, const arrexp_column *columns,
                         size_t column_count, size_t row_count, arrexp_take_rows *take, void *user)
{
    ColumnJob job = {context, program, columns, row_count, take, user};
    return context && program && check_job(&job) &&
           check_columns(&job, columns ? column_count : 0) && run_columns(&job);
}
