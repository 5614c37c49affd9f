#include "cli/query/prepare.h"

#include "cli/output.h"
#include "cli/query/rule_file.h"
#include "cli/report.h"
#include "cli/validate.h"

#include <ctype.h>
#include <stdlib.h>

static bool is_written_as_json(arrexp_syntax syntax)
{
    return syntax != ARREXP_DALA && syntax != ARREXP_ELISE;
}

static Status refuse_rule(const Expression *expression, size_t index, const char *message)
{
    return report_expression(
        expression,
        &(arrexp_error){.kind = ARREXP_ERROR_BUILD, .message = message, .rule = index + 1});
}

static Status check_rule_file(const Expression *expression)
{
    const Text *file = &expression->text;
    arrexp_error error = {.kind = ARREXP_ERROR_BUILD,
                          .message = "--rules needs an object that gives each rule a name, as in "
                                     "{\"name\": rule}"};
    if (file->length > LARGEST_EXPRESSION) {
        error.kind = ARREXP_ERROR_LIMIT;
        error.message = "the rules together pass the size limit of 16 MiB";
    } else if (!validate_json(file->bytes ? file->bytes : "", file->length, 0)) {
        error = *arrexp_last_error();
        error.kind = error.kind == ARREXP_ERROR_DATA ? ARREXP_ERROR_PARSE : error.kind;
    } else if (*skip_blanks(file->bytes, file->bytes + file->length) == '{') {
        return STATUS_OK;
    }
    return report_expression(expression, &error);
}

static Status read_rules(Expression *expression)
{
    Status status = check_rule_file(expression);
    if (status)
        return status;
    Parts *parts = &expression->parts;
    bool quoted = !is_written_as_json(expression->options->syntax);
    rule_file_split(parts, &expression->text, quoted);
    for (size_t i = 0; i < parts->rule_count && !parts_failed(parts); i++) {
        const Part *rule = parts_at(parts, i);
        if (strlen(parts_string(parts, rule->name)) != rule->name.length)
            return refuse_rule(expression, i, "a name cannot hold \\u0000");
        if (rule->quoted != quoted)
            return refuse_rule(expression, i,
                               "in this syntax a rule is text, so write it as a JSON string");
    }
    return STATUS_OK;
}

static size_t add_option(Parts *parts, const char *option, const char *source)
{
    return source ? parts_add(parts, option, source, strlen(source)) : 0;
}

static Status read_parts(Expression *expression)
{
    const Options *options = expression->options;
    Parts *parts = &expression->parts;
    Status status = options->rules ? read_rules(expression) : STATUS_OK;
    if (!options->rules)
        parts_add(parts, NULL, expression->text.bytes, expression->text.length);
    parts->where = add_option(parts, "--where", options->where);
    parts->group = add_option(parts, "--group-by", options->group_by);
    return !status && parts_failed(parts) ? complain_of_memory() : status;
}

static Status compile_parts(Expression *expression, unsigned flags)
{
    const Parts *parts = &expression->parts;
    size_t count = parts_count(parts);
    arrexp_rule *rules = calloc(count + 1, sizeof *rules); /* there may be none */
    if (!rules)
        return complain_of_memory();
    for (size_t i = 0; i < count; i++) {
        const Part *part = parts_at(parts, i);
        rules[i] = (arrexp_rule){parts_string(parts, part->name), parts_string(parts, part->source),
                                 part->source.length};
    }
    arrexp_options settings = expression_settings(expression, flags);
    expression->program = arrexp_compile_rules(rules, count, &settings);
    free(rules);
    return expression->program ? STATUS_OK : report_compiling(expression);
}

/* These options take one value from the main expression for each record. */
static Status check_main(const Options *options, const arrexp_info *info)
{
    const char *option = options->filter ? "--filter" : options->group_by ? "--group-by" : NULL;
    if (option && options->mode == MODE_EVALUATE && info->formula_count != 1)
        return complain(STATUS_USAGE, "%s needs exactly one formula", option);
    return STATUS_OK;
}

static bool is_word_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_';
}

/* Whether a source is only a word or a path in double quotes, which is text in every syntax. */
static bool is_quoted_word(const char *source, size_t length)
{
    size_t end = 1;
    while (end + 1 < length && (is_word_byte(source[end]) ||
                                (source[end] == '.' && end > 1 && is_word_byte(source[end + 1]))))
        end++;
    return length > 2 && end == length - 1 && source[0] == '"' && source[end] == '"';
}

static void add_reading(Text *text, arrexp_syntax syntax, const char *key, int length)
{
    if (syntax == ARREXP_JSONLOGIC)
        text_format(text, "{\"var\": \"%.*s\"}", length, key);
    else if (is_written_as_json(syntax))
        text_format(text, "\"$%.*s\"", length, key);
    else
        text_format(text, "$%.*s", length, key);
}

/* Other tools take a key's name where --where and --group-by take an expression. */
static Status warn_of_word(const Expression *expression, const Part *part)
{
    const Options *options = expression->options;
    const char *source = parts_string(&expression->parts, part->source);
    if (!part->option || !is_quoted_word(source, part->source.length))
        return STATUS_OK;
    Text text = {0};
    text_format(&text, "arrexp: %s%s is the same text for every record; to read the data, write ",
                options->deny_warnings ? "" : "warning: ", part->option);
    add_reading(&text, options->syntax, source + 1, (int)part->source.length - 2);
    text_format(&text, "\n");
    return first_failure(output_messages(&text), options->deny_warnings ? STATUS_BUILD : STATUS_OK);
}

/* A set does not tell what each part is like, so this compiles one alone to find out. */
static Status check_part(Expression *expression, size_t index)
{
    const Part *part = parts_at(&expression->parts, index);
    arrexp_options settings = expression_settings(expression, 0);
    settings.warn = NULL;
    arrexp_program *alone = arrexp_compile(parts_string(&expression->parts, part->source),
                                           part->source.length, &settings);
    if (!alone)
        return complain_of_memory();
    arrexp_info info = *arrexp_program_info(alone);
    arrexp_program_free(alone);
    if (!part->option && !expression->options->rules) {
        expression->prints_results = info.prints;
        return check_main(expression->options, &info);
    }
    if (info.formula_count == 1)
        return warn_of_word(expression, part);
    return part->option ? complain(STATUS_USAGE, "%s needs exactly one formula", part->option)
                        : refuse_rule(expression, index, "a rule must be exactly one formula");
}

static Status prepare_parts(Expression *expression, unsigned flags)
{
    Status status = read_parts(expression);
    if (!status)
        status = compile_parts(expression, flags);
    report_warnings(expression);
    /* Only Dala has texts of several formulas. */
    size_t first = expression->options->syntax == ARREXP_DALA ? 0 : expression->parts.rule_count;
    for (size_t i = first; !status && i < parts_count(&expression->parts); i++)
        status = check_part(expression, i);
    return status;
}

static Status prepare_alone(Expression *expression, unsigned flags)
{
    if (!expression_compile(expression, flags))
        return report_compiling(expression);
    report_warnings(expression);
    return check_main(expression->options, arrexp_program_info(expression->program));
}

static Status prepare_totals(Expression *expression)
{
    const Options *options = expression->options;
    expression->totals = arrexp_totals_new(&(arrexp_totals_options){
        .size = sizeof(arrexp_totals_options),
        .list = options->aggregate,
        .grouped = options->group_by != NULL,
        .max_memory = (size_t)options->max_memory,
    });
    if (expression->totals)
        return STATUS_OK;
    const arrexp_error *error = arrexp_last_error();
    return error->kind == ARREXP_ERROR_MEMORY
               ? complain_of_memory()
               : complain(STATUS_USAGE, "--aggregate: %s", error->message);
}

Status prepare_expression(Expression *expression, unsigned flags)
{
    Status status = expression->options->aggregate ? prepare_totals(expression) : STATUS_OK;
    if (status)
        return status;
    return (has_parts(expression->options) ? prepare_parts : prepare_alone)(expression, flags);
}
