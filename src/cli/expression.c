#include "cli/expression.h"

#include "cli/input.h"
#include "cli/output.h"
#include "cli/runner.h"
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

arrexp_options expression_settings(const Expression *expression, unsigned flags)
{
    const Options *options = expression->options;
    return (arrexp_options){
        .size = sizeof(arrexp_options),
        .syntax = options->syntax,
        .flags = flags | (options->lenient ? ARREXP_LENIENT : 0U),
        .max_steps = options->max_steps,
        .max_memory = (size_t)options->max_memory,
        .print = runner_print,
        .trace = options->trace ? trace_note : NULL,
    };
}

bool expression_compile(Expression *expression, unsigned flags)
{
    arrexp_options settings = expression_settings(expression, flags);
    arrexp_program_free(expression->program);
    expression->program =
        arrexp_compile(expression->text.bytes, expression->text.length, &settings);
    return expression->program != NULL;
}

void expression_free(Expression *expression)
{
    arrexp_program_free(expression->program);
    expression->program = NULL;
    text_free(&expression->text);
}
