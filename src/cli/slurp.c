/*
 * The records are gathered by a run of --filter whose output is kept in memory. So they are read,
 * checked and reported on just as in any other run, and each arrives on a line of its own.
 */
#include "cli/slurp.h"

#include "cli/output.h"
#include "cli/runner.h"

/* The options that say how to read records, and none of those that say what to do with them. */
static Options gathering_options(const Options *options)
{
    return (Options){.expression = "1", /* truthy in every syntax */
                     .syntax = options->syntax,
                     .where = options->gather_if,
                     .gathering = true,
                     .filter = true,
                     .expression_file = options->expression_file,
                     .data_files = options->data_files,
                     .data_file_count = options->data_file_count,
                     .layout = options->layout,
                     .each_in = options->each_in,
                     .loose = options->loose,
                     .keep_going = options->keep_going,
                     .lenient = options->lenient,
                     .deny_warnings = options->deny_warnings,
                     .definitions = options->definitions,
                     .definition_count = options->definition_count,
                     .constants = options->constants,
                     .jobs = options->jobs,
                     .max_steps = options->max_steps,
                     .max_memory = options->max_memory};
}

static Status gather(const Options *options, Evaluation *run, Text *lines)
{
    Options settings = gathering_options(options);
    Expression gatherer;
    Status status = expression_read(&gatherer, &settings);
    output_divert(lines, LARGEST_RECORD);
    if (!status)
        status = run(&gatherer);
    output_divert(NULL, 0);
    expression_free(&gatherer);
    return status;
}

/* The text is an opening bracket, and then the lines. */
static void close_array(Text *text)
{
    char *end = text->bytes + text->length;
    for (char *at = text->bytes; (at = memchr(at, '\n', (size_t)(end - at))) != NULL;)
        *at = ',';
    text->length -= end[-1] == ',';
    text_add(text, "]", 1);
}

/* Whether the gathering failed for a reason that is no record's or file's own. */
static bool could_not_start(Status status)
{
    return status == STATUS_PARSE || status == STATUS_BUILD;
}

Status run_slurp(Expression *expression, Evaluation *run)
{
    const Options *options = expression->options;
    Text array = {0};
    text_add(&array, "[", 1);
    Status status = array.failed ? complain_of_memory() : gather(options, run, &array);
    bool goes_on = options->keep_going && output_works() && !could_not_start(status);
    if (!array.failed && (!status || goes_on)) {
        close_array(&array);
        DataFile file = {.name = "<slurp>"};
        status = first_failure(status, array.failed
                                           ? complain_of_memory()
                                           : run_one(expression, &file, array.bytes, array.length));
    }
    text_free(&array);
    return status;
}
