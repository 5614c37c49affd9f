/*
 * Times evaluation alone, on slots filled beforehand from a JSON array of records. Prints each
 * record's result on standard output, and the seconds for one evaluation on standard error.
 */
#include "driver.h"

#include <arrexp/arrexp.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    arrexp_context *context;
    arrexp_program *program;
    arrexp_value *slots; /* `width` for each record */
    size_t width;
    size_t count;
} Job;

/* Every result ends up here, so that no optimiser may drop an evaluation. */
static volatile uint64_t sink;

static _Noreturn void die_of_error(void)
{
    die(arrexp_last_error()->message);
}

static arrexp_program *compile(const char *text, arrexp_syntax syntax)
{
    arrexp_options options = {.size = sizeof options, .syntax = syntax};
    arrexp_program *program = arrexp_compile(text, strlen(text), &options);
    if (!program)
        die_of_error();
    return program;
}

static arrexp_program *compile_file(const char *path)
{
    const char *extension = strrchr(path, '.');
    bool dala = extension && strcmp(extension, ".dala") == 0;
    char *text = read_file(path);
    arrexp_program *program = compile(text, dala ? ARREXP_DALA : ARREXP_JSON);
    free(text);
    return program;
}

static arrexp_value member(arrexp_value object, const char *key)
{
    for (uint32_t i = 0; object.type == ARREXP_OBJECT && i < object.length; i++) {
        arrexp_value name = object.as.members[i].key;
        if (name.length == strlen(key) && memcmp(name.as.string, key, name.length) == 0)
            return object.as.members[i].value;
    }
    die("a record lacks a key that the expression reads");
}

static void fill_slots(Job *job, arrexp_value records)
{
    if (records.type == ARREXP_ERROR)
        die_of_error();
    if (records.type != ARREXP_ARRAY || records.length == 0)
        die("the records must be a JSON array that is not empty");
    const arrexp_info *info = arrexp_program_info(job->program);
    job->width = info->variable_count;
    job->count = records.length;
    job->slots = allocate(job->count * job->width, sizeof *job->slots);
    for (size_t i = 0; i < job->count * job->width; i++) {
        const arrexp_variable *variable = &info->variables[i % job->width];
        job->slots[i] = records.as.items[i / job->width];
        for (size_t depth = 0; depth < variable->key_count; depth++)
            job->slots[i] = member(job->slots[i], variable->keys[depth]);
    }
}

static void print_results(const Job *job)
{
    for (size_t i = 0; i < job->count; i++) {
        arrexp_value result =
            arrexp_eval_slots(job->context, job->program, job->slots + i * job->width, job->width);
        const char *json = arrexp_to_json(job->context, result, NULL);
        if (!json)
            die_of_error();
        if (puts(json) == EOF)
            die("cannot write the results");
    }
}

static void evaluate_all(const void *argument)
{
    const Job job = *(const Job *)argument;
    uint64_t total = 0;
    for (size_t i = 0; i < job.count; i++) {
        arrexp_value result =
            arrexp_eval_slots(job.context, job.program, job.slots + i * job.width, job.width);
        uint64_t bits = 0;
        memcpy(&bits, &result.as, sizeof bits);
        total += bits + result.length;
    }
    sink = total;
}

int main(int argc, char **argv)
{
    if (argc != 4)
        die("usage: eval EXPR_FILE RECORDS_FILE SECONDS");
    Job job = {.context = arrexp_context_new(), .program = compile_file(argv[1])};
    /* The slots point into these three. */
    char *text = read_file(argv[2]);
    arrexp_program *reader = compile("[\"data\"]", ARREXP_JSON);
    arrexp_context *holder = arrexp_context_new();
    if (!job.context || !holder)
        die_of_error();

    fill_slots(&job, arrexp_eval_json(holder, reader, text, strlen(text)));
    print_results(&job);
    report_time(evaluate_all, &job, job.count, argv[3]);

    arrexp_context_free(holder);
    arrexp_program_free(reader);
    free(text);
    free(job.slots);
    arrexp_program_free(job.program);
    arrexp_context_free(job.context);
    return EXIT_SUCCESS;
}
