#include "cli/expression.h"

#include "cli/clock.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/trace.h"

Status expression_read(Expression *expression, const Options *options)
{
    *expression = (Expression){.options = options, .name = "<expr>"};
    if (options->expression) {
        text_add_line(&expression->text, options->expression, strlen(options->expression));
        return expression->text.failed ? complain_of_memory() : STATUS_OK;
    }
    const char *path = options->expression_file;
    Input input;
    Status status = input_open(&input, path);
    if (status)
        return strpbrk(path, "[($") ? complain(status, "to give the expression itself, use -e")
                                    : status;
    status = input_read_all(&input, &expression->text, LARGEST_EXPRESSION);
    expression->name = input.name;
    expression->encoding = input.encoding;
    input_close(&input);
    return status;
}

arrexp_options expression_settings(Expression *expression, unsigned flags)
{
    const Options *options = expression->options;
    return (arrexp_options){
        .size = sizeof(arrexp_options),
        .syntax = options->syntax,
        .flags = flags | ARREXP_WIDE_INTEGERS | ARREXP_RAW_RESULTS | options_data_flags(options) |
                 (options->lenient ? ARREXP_LENIENT : 0U) |
                 (options->deny_warnings ? ARREXP_DENY_WARNINGS : 0U),
        .max_steps = options->max_steps,
        .max_memory = (size_t)options->max_memory,
        .print = options->gathering ? NULL : sink_print, /* it would land among the records */
        .warn = sink_warn,
        .clock = clock_read,
        .constants = options->constants,
        .trace = options->trace ? trace_note : NULL,
        .user = &expression->sink,
    };
}

bool expression_compile(Expression *expression, unsigned flags)
{
    arrexp_options settings = expression_settings(expression, flags);
    arrexp_program_free(expression->program);
    expression->warned_of_data = false;
    expression->program =
        arrexp_compile(expression->text.bytes, expression->text.length, &settings);
    expression->prints_results =
        expression->program && arrexp_program_info(expression->program)->prints;
    return expression->program != NULL;
}

void expression_free(Expression *expression)
{
    arrexp_program_free(expression->program);
    expression->program = NULL;
    text_free(&expression->text);
    parts_free(&expression->parts);
    arrexp_totals_free(expression->totals);
    expression->totals = NULL;
    sink_forget_warnings(&expression->sink);
}
