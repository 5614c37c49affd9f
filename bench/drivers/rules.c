/*
 * Times many rules on records that are JSON text. The mode `set` uses one rule set, `each` makes a
 * call for each rule, and `compile` times compiling the set. Both files have one item on each line.
 * Prints the indexes of the rules that each record matches, and the seconds for one record or for
 * compiling.
 */
#include "driver.h"
#include "rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAME_SIZE = 24
};

/* The lines of a file. Records use arrexp_rule too, as it holds a text and its length. */
typedef struct {
    char *text;
    char *names;
    arrexp_rule *items;
    size_t count;
} Lines;

typedef struct Job {
    Lines rules, records;
    arrexp_context *context;
    arrexp_program *set;
    arrexp_program **programs;
    size_t *matches;
    size_t (*match)(const struct Job *job, const arrexp_rule *record);
} Job;

static Lines read_lines(const char *path)
{
    Lines lines = {.text = read_file(path)};
    for (const char *at = lines.text; *at; at++)
        lines.count += *at == '\n';
    lines.items = allocate(lines.count, sizeof *lines.items);
    lines.names = allocate(lines.count, NAME_SIZE);
    const char *line = lines.text;
    for (size_t i = 0; i < lines.count; line += lines.items[i++].length + 1) {
        char *name = lines.names + i * NAME_SIZE;
        (void)snprintf(name, NAME_SIZE, "%zu", i);
        lines.items[i] = (arrexp_rule){name, line, strcspn(line, "\n")};
    }
    return lines;
}

static void free_lines(Lines *lines)
{
    free(lines->text);
    free(lines->names);
    free(lines->items);
}

static arrexp_value checked(arrexp_value value)
{
    if (value.type == ARREXP_ERROR)
        die_of_error();
    return value;
}

static size_t match_set(const Job *job, const arrexp_rule *record)
{
    checked(arrexp_eval_json(job->context, job->set, record->text, record->length));
    size_t count = 0;
    while (checked(arrexp_next_match(job->context, &job->matches[count])).type != ARREXP_MISSING)
        count++;
    return count;
}

static size_t match_each(const Job *job, const arrexp_rule *record)
{
    size_t count = 0;
    for (size_t i = 0; i < job->rules.count; i++) {
        arrexp_value value =
            arrexp_eval_json(job->context, job->programs[i], record->text, record->length);
        if (arrexp_truthy(checked(value)))
            job->matches[count++] = i;
    }
    return count;
}

static void print_matches(const Job *job)
{
    for (size_t i = 0; i < job->records.count; i++) {
        size_t count = job->match(job, &job->records.items[i]);
        for (size_t at = 0; at < count; at++)
            printf("%zu ", job->matches[at]);
        putchar('\n');
    }
}

static void match_all(const void *argument)
{
    const Job *job = argument;
    for (size_t i = 0; i < job->records.count; i++)
        job->match(job, &job->records.items[i]);
}

static arrexp_program *compile_set(const Job *job)
{
    arrexp_program *set = arrexp_compile_rules(job->rules.items, job->rules.count, NULL);
    if (!set)
        die_of_error();
    return set;
}

static void compile_again(const void *job)
{
    arrexp_program_free(compile_set(job));
}

int main(int argc, char **argv)
{
    if (argc != 5)
        die("usage: rules set|each|compile RULES_FILE RECORDS_FILE SECONDS");
    Job job = {.rules = read_lines(argv[2]),
               .records = read_lines(argv[3]),
               .context = arrexp_context_new(),
               .match = strcmp(argv[1], "each") == 0 ? match_each : match_set};
    job.set = compile_set(&job);
    job.matches = allocate(job.rules.count + 1, sizeof *job.matches);
    job.programs = allocate(job.rules.count, sizeof(arrexp_program *));
    for (size_t i = 0; job.match == match_each && i < job.rules.count; i++)
        job.programs[i] = arrexp_compile(job.rules.items[i].text, job.rules.items[i].length, NULL);

    print_matches(&job);
    if (strcmp(argv[1], "compile") == 0)
        report_time(compile_again, &job, 1, argv[4]);
    else
        report_time(match_all, &job, job.records.count, argv[4]);

    for (size_t i = 0; i < job.rules.count; i++)
        arrexp_program_free(job.programs[i]);
    free(job.programs);
    free(job.matches);
    arrexp_program_free(job.set);
    arrexp_context_free(job.context);
    free_lines(&job.rules);
    free_lines(&job.records);
    return EXIT_SUCCESS;
}
