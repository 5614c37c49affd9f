#include "cli/evaluate.h"

#include "cli/output.h"
#include "cli/runner.h"
#include "cli/stream.h"

#include <unistd.h>

static Status run_without_data(const Expression *expression)
{
    if (expression->options->filter || expression->options->layout)
        return complain(STATUS_USAGE,
                        "there are no records; name a data file, or - for standard input");
    return run_one(expression, &(DataFile){.name = ""}, &(Span){0});
}

static Status run_whole(const Expression *expression, Input *input)
{
    Text text = {0};
    Status status = input_read_all(input, &text, LARGEST_RECORD);
    if (!status && text.length == 0 && input->fd == STDIN_FILENO)
        status = run_without_data(expression);
    else if (!status)
        status = run_one(expression, &(DataFile){.name = input->name, .encoding = input->encoding},
                         &(Span){.text = text.bytes, .length = text.length});
    text_free(&text);
    return status;
}

static Status run_file(const Expression *expression, const char *path)
{
    Input input;
    Status status = input_open(&input, path);
    if (status)
        return status;
    Layout layout = options_layout(expression->options, path);
    status = layout ? run_stream(expression, &input, layout) : run_whole(expression, &input);
    input_close(&input);
    return status;
}

static bool wants_standard_input(const Expression *expression)
{
    const Options *options = expression->options;
    bool used = options->expression_file && strcmp(options->expression_file, "-") == 0;
    bool needed = options->layout || options->filter ||
                  arrexp_program_info(expression->program)->variable_count;
    return needed && !used && !isatty(STDIN_FILENO);
}

static bool has_one_record(const Options *options)
{
    const char *path = options->data_file_count ? options->data_files[0] : "";
    return options->data_file_count <= 1 && options_layout(options, path) == LAYOUT_WHOLE;
}

Status run_evaluation(Expression *expression)
{
    const Options *options = expression->options;
    /* With many records, a formula that does not build would be reported for each. */
    if (!expression_compile(expression, has_one_record(options) ? ARREXP_DEFER_ERRORS : 0U))
        return report_compiling(expression);
    if (options->filter && arrexp_program_info(expression->program)->formula_count != 1)
        return complain(STATUS_USAGE, "--filter needs exactly one formula");
    if (options->data_file_count == 0)
        return wants_standard_input(expression) ? run_file(expression, "-")
                                                : run_without_data(expression);
    Status status = STATUS_OK;
    for (size_t i = 0; i < options->data_file_count; i++) {
        status = first_failure(status, run_file(expression, options->data_files[i]));
        if (status && (!options->keep_going || !output_works()))
            break;
    }
    return status;
}
