/*
 * Times evaluation over columns, as eval.c does over slots. The columns hold the records repeated
 * TIMES times. Numbers and booleans are copied to an array of results, as a host would copy them.
 */
#include "driver.h"
#include "rows.h"

#include <arrexp/columns.h>

#include <stdlib.h>
#include <string.h>

typedef struct {
    Rows rows;
    size_t count;
    arrexp_column *columns;
    void **buffers; /* two for each column */
    char *results;
} Job;

/* Results of other types are added to this, so that the optimiser cannot drop them. */
static volatile uint64_t sink;

static arrexp_value cell(const Job *job, size_t row, size_t column)
{
    const Rows *rows = &job->rows;
    arrexp_value value = rows->slots[row % rows->count * rows->width + column];
    if (value.type != rows->slots[column].type)
        die("the values of a column must have one type");
    return value;
}

static void fill_strings(const Job *job, size_t column, void **buffers)
{
    int32_t *offsets = buffers[1] = allocate(job->count + 1, sizeof *offsets);
    for (size_t row = 0; row < job->count; row++)
        offsets[row + 1] = offsets[row] + (int32_t)cell(job, row, column).length;
    char *bytes = buffers[0] = allocate((size_t)offsets[job->count], 1);
    for (size_t row = 0; row < job->count; row++) {
        arrexp_value text = cell(job, row, column);
        memcpy(bytes + offsets[row], text.as.string, text.length);
    }
}

static void fill_scalars(const Job *job, size_t column, void *buffer)
{
    for (size_t row = 0; row < job->count; row++) {
        arrexp_value value = cell(job, row, column);
        if (value.type == ARREXP_NUMBER)
            ((double *)buffer)[row] = value.as.number;
        else
            ((uint8_t *)buffer)[row / 8] |= (uint8_t)(value.as.boolean << row % 8);
    }
}

static void fill_columns(Job *job)
{
    job->columns = allocate(job->rows.width, sizeof *job->columns);
    job->buffers = allocate(job->rows.width, 2 * sizeof *job->buffers);
    for (size_t i = 0; i < job->rows.width; i++) {
        void **buffers = job->buffers + 2 * i;
        arrexp_type type = job->rows.slots[i].type;
        if (type == ARREXP_STRING)
            fill_strings(job, i, buffers);
        else
            fill_scalars(job, i, buffers[0] = allocate(job->count, sizeof(double)));
        job->columns[i] = (arrexp_column){.type = type, .data = buffers[0], .offsets = buffers[1]};
    }
}

static bool print_rows(size_t first, size_t count, const arrexp_column *results, void *context)
{
    (void)first;
    for (size_t row = 0; row < count; row++)
        print_value(context, arrexp_column_at(results, row));
    return true;
}

static bool keep_rows(size_t first, size_t count, const arrexp_column *results, void *user)
{
    char *kept = user;
    if (results->values) {
        uint64_t total = 0;
        for (size_t row = 0; row < count; row++)
            total += results->values[results->offset + row].length;
        sink = total;
    } else if (results->type == ARREXP_NUMBER) {
        memcpy(kept + first * sizeof(double), (const double *)results->data + results->offset,
               count * sizeof(double));
    } else {
        if (first % 8 || results->offset % 8)
            die("a run of booleans starts inside a byte");
        memcpy(kept + first / 8, (const char *)results->data + results->offset / 8,
               (count + 7) / 8);
    }
    return true;
}

static void evaluate(const Job *job, size_t count, arrexp_take_rows *take, void *user)
{
    const Rows *rows = &job->rows;
    if (!arrexp_eval_columns(rows->context, rows->program, job->columns, rows->width, count, take,
                             user))
        die_of_error();
}

static void evaluate_all(const void *argument)
{
    const Job *job = argument;
    evaluate(job, job->count, keep_rows, job->results);
}

int main(int argc, char **argv)
{
    size_t times = argc == 5 ? strtoul(argv[4], NULL, 10) : 0;
    if (!times)
        die("usage: columns EXPR_FILE RECORDS_FILE SECONDS TIMES");
    Job job = {.rows = rows_load(argv[1], argv[2], NULL)};
    job.count = job.rows.count * times;
    job.results = allocate(job.count, sizeof(double));
    fill_columns(&job);

    evaluate(&job, job.rows.count, print_rows, job.rows.context);
    report_time(evaluate_all, &job, job.count, argv[3]);

    for (size_t i = 0; i < 2 * job.rows.width; i++)
        free(job.buffers[i]);
    free(job.buffers);
    free(job.columns);
    free(job.results);
    rows_free(&job.rows);
    return EXIT_SUCCESS;
}
