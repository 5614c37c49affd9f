#include "cli/evaluate.h"

#include "cli/output.h"
#include "cli/query/prepare.h"
#include "cli/query/summary.h"
#include "cli/runner.h"
#include "cli/slurp.h"
#include "cli/stream.h"

#include <unistd.h>

static Status run_without_data(Expression *expression)
{
    if (expression->options->filter || expression->options->layout)
        return complain(STATUS_USAGE,
                        "there are no records; name a data file, or - for standard input");
    return run_one(expression, &(DataFile){.name = ""}, NULL, 0);
}

static void warn_if_empty(const Expression *expression, const Input *input)
{
    if (input->fd == STDIN_FILENO && input->position == 0 && !input->error &&
        arrexp_program_info(expression->program)->variable_count)
        complain(STATUS_OK, "warning: standard input was empty, so there was no data");
}

static Status run_whole(Expression *expression, Input *input)
{
    Text text = {0};
    Status status = input_read_all(input, &text, LARGEST_RECORD);
    warn_if_empty(expression, input);
    if (!status && text.length == 0 && input->fd == STDIN_FILENO)
        status = expression->options->gathering ? STATUS_OK : run_without_data(expression);
    else if (!status)
        status = run_one(expression, &(DataFile){.name = input->name, .encoding = input->encoding},
                         text.bytes, text.length);
    text_free(&text);
    return status;
}

static Status run_file(Expression *expression, const char *path)
{
    Input input;
    Status status = input_open(&input, path);
    if (status)
        return status;
    Layout layout = options_layout(expression->options, path);
    status = layout ? run_stream(expression, &input, layout) : run_whole(expression, &input);
    if (layout)
        warn_if_empty(expression, &input);
    input_close(&input);
    return status;
}

static bool wants_standard_input(const Expression *expression)
{
    const Options *options = expression->options;
    bool used = options_input_readers(options) > 0;
    bool needed = options->layout || options->filter ||
                  arrexp_program_info(expression->program)->variable_count;
    return needed && !used && !isatty(STDIN_FILENO);
}

static bool has_one_record(const Options *options)
{
    const char *path = options->data_file_count ? options->data_files[0] : "";
    return options->data_file_count <= 1 && options_layout(options, path) == LAYOUT_WHOLE;
}

/* Whether the run continues after a failure. */
static bool goes_on(const Expression *expression)
{
    return expression->options->keep_going && output_works() && !expression->totals_lost;
}

static Status run_files(Expression *expression)
{
    const Options *options = expression->options;
    if (options->slurp)
        return run_slurp(expression, run_evaluation);
    if (options->data_file_count == 0)
        return wants_standard_input(expression) ? run_file(expression, "-")
                                                : run_without_data(expression);
    Status status = STATUS_OK;
    for (size_t i = 0; i < options->data_file_count; i++) {
        status = first_failure(status, run_file(expression, options->data_files[i]));
        if (status && !goes_on(expression))
            break;
    }
    return status;
}

Status run_evaluation(Expression *expression)
{
    const Options *options = expression->options;
    /* A deferred build error would be reported for every record, so defer only if there is one. */
    bool defer = has_one_record(options) && !has_parts(options);
    Status status = prepare_expression(expression, defer ? ARREXP_DEFER_ERRORS : 0U);
    if (status)
        return status;
    status = run_files(expression);
    return !status || goes_on(expression) ? first_failure(status, summary_write(expression))
                                          : status;
}
