#include "cli/inspect.h"

#include "cli/output.h"
#include "cli/report.h"

#include <stdlib.h>

static bool add_emitted(Text *out, const Expression *expression)
{
    arrexp_options settings = expression_settings(expression, 0);
    char *json = arrexp_emit(expression->text.bytes, expression->text.length, &settings);
    if (!json)
        return false;
    text_add(out, json, strlen(json));
    free(json);
    return true;
}

static bool add_variables(Text *out, Expression *expression)
{
    if (!expression_compile(expression, 0))
        return false;
    const arrexp_info *info = arrexp_program_info(expression->program);
    for (size_t i = 0; i < info->variable_count; i++) {
        text_add_printable(out, info->variables[i].path, strlen(info->variables[i].path));
        text_add(out, "\n", 1);
    }
    return true;
}

Status run_inspection(Expression *expression)
{
    Mode mode = expression->options->mode;
    Text out = {0};
    bool valid = mode == MODE_CHECK  ? expression_compile(expression, ARREXP_CHECK)
                 : mode == MODE_VARS ? add_variables(&out, expression)
                                     : add_emitted(&out, expression);
    Status status = valid ? output_results(&out) : report_compiling(expression);
    text_free(&out);
    return status;
}
