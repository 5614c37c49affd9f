/*
 * Times reading a record's JSON text and evaluating it, for each line of a file. Prints each
 * record's result on standard output, and the seconds for one record on standard error.
 */
#include "driver.h"
#include "rows.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    arrexp_context *context;
    arrexp_program *program;
    const char **starts; /* of each line, and then the end of the last */
    size_t count;
} Job;

/* Every result is added to this, so that the optimiser cannot drop an evaluation. */
static volatile uint64_t sink;

static void find_lines(Job *job, const char *text)
{
    for (const char *at = text; (at = strchr(at, '\n')) != NULL; at++)
        job->count++;
    job->starts = allocate(job->count + 1, sizeof *job->starts);
    job->starts[0] = text;
    for (size_t i = 0; i < job->count; i++)
        job->starts[i + 1] = job->starts[i] + strcspn(job->starts[i], "\n") + 1;
}

static arrexp_value evaluate(const Job *job, size_t line)
{
    const char *start = job->starts[line];
    size_t length = (size_t)(job->starts[line + 1] - start) - 1;
    return arrexp_eval_json(job->context, job->program, start, length);
}

static void evaluate_all(const void *argument)
{
    const Job *job = argument;
    uint64_t total = 0;
    for (size_t i = 0; i < job->count; i++)
        total += evaluate(job, i).type;
    sink = total;
}

int main(int argc, char **argv)
{
    if (argc != 4)
        die("usage: text EXPR_FILE LINES_FILE SECONDS");
    Job job = {.context = arrexp_context_new(), .program = compile_file(argv[1], NULL)};
    if (!job.context)
        die_of_error();
    char *text = read_file(argv[2]);
    find_lines(&job, text);
    for (size_t i = 0; i < job.count; i++)
        print_value(job.context, evaluate(&job, i));
    report_time(evaluate_all, &job, job.count, argv[3]);
    free(job.starts);
    free(text);
    arrexp_program_free(job.program);
    arrexp_context_free(job.context);
    return EXIT_SUCCESS;
}
