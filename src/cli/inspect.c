#include "cli/inspect.h"

#include "cli/output.h"
#include "cli/query/prepare.h"
#include "cli/report.h"

#include <stdlib.h>

/* Adds a line for each formula of a source that is known to build. */
static bool add_emitted(Text *out, Expression *expression, const char *source, size_t length)
{
    arrexp_options settings = expression_settings(expression, 0);
    settings.warn = NULL;
    char *json = arrexp_emit(source, length, &settings);
    if (!json)
        return false;
    text_add_string(out, json);
    free(json);
    return true;
}

/* What this adds is itself a file of rules. */
static bool add_emitted_rules(Text *out, Expression *expression)
{
    const Parts *parts = &expression->parts;
    text_add_string(out, "{");
    for (size_t i = 0; i < parts->rule_count; i++) {
        const Part *rule = parts_at(parts, i);
        text_format(out, "%s%s:", i ? "," : "", parts_string(parts, rule->key));
        if (!add_emitted(out, expression, parts_string(parts, rule->source), rule->source.length))
            return false;
        out->length -= !out->failed; /* the formula's newline */
    }
    text_add_string(out, "}\n");
    return true;
}

static void add_variables(Text *out, const Expression *expression)
{
    const arrexp_info *info = arrexp_program_info(expression->program);
    for (size_t i = 0; i < info->variable_count; i++) {
        text_add_printable(out, info->variables[i].path, strlen(info->variables[i].path));
        text_add(out, "\n", 1);
    }
}

Status run_inspection(Expression *expression)
{
    const Options *options = expression->options;
    Status status = prepare_expression(expression, options->mode == MODE_CHECK ? ARREXP_CHECK : 0U);
    if (status)
        return status;
    Text out = {0};
    bool added = true;
    if (options->mode == MODE_VARS)
        add_variables(&out, expression);
    else if (options->mode == MODE_EMIT && options->rules)
        added = add_emitted_rules(&out, expression);
    else if (options->mode == MODE_EMIT)
        added = add_emitted(&out, expression, expression->text.bytes, expression->text.length);
    status = added ? output_results(&out) : report_compiling(expression);
    text_free(&out);
    return status;
}
