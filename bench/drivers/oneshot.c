/*
 * Times arrexp_exp(), or cJSON's parse and delete of the same two texts. Prints the result of
 * arrexp_exp() on standard output, and the seconds for one call on standard error.
 */
#include "driver.h"

#include <arrexp/arrexp.h>
#include <cJSON.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CALLS = 100 /* between readings of the clock, which would otherwise dominate */
};

typedef struct {
    char *expression;
    char *data;
} Job;

static char *evaluate(const Job *job)
{
    char *json = arrexp_exp(job->expression, job->data);
    if (!json)
        die(arrexp_last_error()->message);
    return json;
}

static void evaluate_many(const void *job)
{
    for (int i = 0; i < CALLS; i++)
        free(evaluate(job));
}

static void parse(const char *text)
{
    cJSON *tree = cJSON_Parse(text);
    if (!tree)
        die("cJSON cannot parse a text");
    cJSON_Delete(tree);
}

static void parse_many(const void *argument)
{
    const Job *job = argument;
    for (int i = 0; i < CALLS; i++) {
        parse(job->expression);
        parse(job->data);
    }
}

int main(int argc, char **argv)
{
    if (argc != 5 || (strcmp(argv[1], "exp") != 0 && strcmp(argv[1], "cjson") != 0))
        die("usage: oneshot exp|cjson EXPR_FILE DATA_FILE SECONDS");
    Job job = {read_file(argv[2]), read_file(argv[3])};
    char *json = evaluate(&job);
    if (puts(json) == EOF)
        die("cannot write the result");
    report_time(strcmp(argv[1], "exp") == 0 ? evaluate_many : parse_many, &job, CALLS, argv[4]);
    free(json);
    free(job.data);
    free(job.expression);
    return EXIT_SUCCESS;
}
