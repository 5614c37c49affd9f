/* Turns the options and the expression into a query, and runs the modes that only inspect it. */
#include "cli/prepare.h"

#include "cli/constants.h"
#include "cli/hints/hints.h"
#include "cli/json.h"
#include "cli/options.h"
#include "cli/output/console.h"
#include "cli/output/report.h"
#include "cli/output/result.h"
#include "cli/output/sink.h"

#include <ctype.h>
#include <stdlib.h>

/* ---- Compiling ------------------------------------------------------------------------------ */

static arrexp_options compile_options(Expression *expression, unsigned flags)
{
    const Options *options = expression->options;
    return (arrexp_options){
        .size = sizeof(arrexp_options),
        .syntax = options->syntax,
        .flags = flags | ARREXP_WIDE_INTEGERS | ARREXP_RAW_RESULTS | options_data_flags(options) |
                 (options->lenient ? ARREXP_LENIENT : 0U) |
                 (options->deny_warnings ? ARREXP_DENY_WARNINGS : 0U) |
                 (options->deny_all_warnings ? ARREXP_DENY_ALL_WARNINGS : 0U),
        .max_steps = options->max_steps,
        .max_memory = (size_t)options->max_memory,
        .print = sink_print,
        .warn = sink_warn,
        .clock = clock_read,
        .constants = options->constants,
        .trace = expression->traced ? trace_note : NULL,
        .user = &expression->sink,
    };
}

static arrexp_query_output output_of(const Expression *expression)
{
    const Options *options = expression->options;
    if (expression->gathers)
        return ARREXP_QUERY_RECORDS;
    if (options->count || options->aggregate)
        return options->count ? ARREXP_QUERY_COUNT : ARREXP_QUERY_TOTALS;
    return options->filter || options->matches ? ARREXP_QUERY_MATCHES : ARREXP_QUERY_VALUES;
}

static arrexp_clause clause_of(const Expression *expression, size_t clause)
{
    Snippet source = expression_source(expression, expression_clause(expression, clause));
    return (arrexp_clause){source.text, source.length};
}

/* `rules` is NULL without --rules. */
static bool compile_query(Expression *expression, const arrexp_rule *rules, unsigned flags)
{
    expression->traced = expression->options->trace;
    expression->warned_of_data = false;
    arrexp_options settings = compile_options(expression, flags);
    arrexp_query_free(expression->query);
    expression->query = arrexp_query_new(&(arrexp_query_options){
        .size = sizeof(arrexp_query_options),
        .compile = &settings,
        .output = output_of(expression),
        .select = rules ? (arrexp_clause){0} : clause_of(expression, ARREXP_CLAUSE_SELECT),
        .rules = rules,
        .rule_count = expression_rule_count(expression),
        .where = clause_of(expression, ARREXP_CLAUSE_WHERE),
        .aggregates = expression->gathers ? NULL : expression->options->aggregate,
        .group_by = clause_of(expression, ARREXP_CLAUSE_GROUP_BY),
        .on_note = result_show_notes,
    });
    if (expression->query)
        expression->info = *arrexp_query_info(expression->query,
                                              expression_clause(expression, ARREXP_CLAUSE_SELECT));
    return expression->query != NULL;
}

bool prepare_quietly(Expression *expression, unsigned flags)
{
    return compile_query(expression, NULL, flags);
}

static Status compile_or_report(Expression *expression, const arrexp_rule *rules, unsigned flags)
{
    bool compiled = compile_query(expression, rules, flags);
    report_warnings(expression);
    if (compiled)
        return STATUS_OK;
    const arrexp_error *error = arrexp_last_error();
    if (error->rule != expression_clause(expression, ARREXP_CLAUSE_OUTPUT))
        return report_expression(expression, error);
    return error->kind == ARREXP_ERROR_MEMORY
               ? complain_of_memory()
               : complain(STATUS_USAGE, "--aggregate: %s", error->message);
}

/* ---- Rules ---------------------------------------------------------------------------------- */

static Status refuse_rule(const Expression *expression, size_t number, const char *message)
{
    return report_expression(
        expression,
        &(arrexp_error){.kind = ARREXP_ERROR_BUILD, .message = message, .rule = number});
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
    expression_split_rules(expression);
    if (expression->rules.failed || expression->strings.failed)
        return complain_of_memory();
    const FileRule *rule;
    for (size_t number = 1; (rule = expression_rule(expression, number)) != NULL; number++) {
        if (strlen(rule_name(expression, rule)) != rule->name.length)
            return refuse_rule(expression, number, "a name cannot hold \\u0000");
        if (!rule->quoted && !is_written_as_json(expression->options->syntax))
            return refuse_rule(expression, number,
                               "in this syntax a rule is text, so write it as a JSON string");
    }
    return STATUS_OK;
}

static Status compile_rules(Expression *expression, unsigned flags)
{
    size_t count = expression_rule_count(expression);
    arrexp_rule *rules = calloc(count + 1, sizeof *rules); /* one spare, as there may be no rules */
    if (!rules)
        return complain_of_memory();
    for (size_t i = 0; i < count; i++) {
        Snippet source = expression_source(expression, i + 1);
        rules[i] = (arrexp_rule){rule_name(expression, expression_rule(expression, i + 1)),
                                 source.text, source.length};
    }
    Status status = compile_or_report(expression, rules, flags);
    free(rules);
    return status;
}

static Status prepare_rules(Expression *expression, unsigned flags)
{
    Status status = read_rules(expression);
    if (!status)
        status = compile_rules(expression, flags);
    for (size_t number = 1; !status && expression_rule(expression, number); number++) {
        if (arrexp_query_info(expression->query, number)->formula_count != 1)
            status = refuse_rule(expression, number, "a rule must be exactly one formula");
    }
    return status;
}

/* ---- Clauses -------------------------------------------------------------------------------- */

static Status prepare_main(Expression *expression, unsigned flags)
{
    Status status = compile_or_report(expression, NULL, flags);
    if (status || expression->gathers)
        return status;
    /* These options take one value from the main expression for each record. */
    const Options *options = expression->options;
    const char *option = options->filter ? "--filter" : options->group_by ? "--group-by" : NULL;
    if (option && options->mode == MODE_EVALUATE && expression->info.formula_count != 1)
        return complain(STATUS_USAGE, "%s needs exactly one formula", option);
    return STATUS_OK;
}

static bool is_word_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_';
}

/* Whether a source is just a quoted word or path. In every syntax that is a string literal. */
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

/* Other tools take a key's name here, but --where and --group-by take an expression. */
static Status warn_of_word(const Options *options, const char *option, Snippet source)
{
    Text text = {0};
    text_format(&text, "arrexp: %s%s is the same text for every record; to read the data, write ",
                options->deny_warnings ? "" : "warning: ", option);
    add_reading(&text, options->syntax, source.text + 1, (int)source.length - 2);
    text_format(&text, "\n");
    return first_failure(output_messages(&text), options->deny_warnings ? STATUS_BUILD : STATUS_OK);
}

/* A constant is a fair expression, so this warns only if the command was also given records. */
static Status check_quoting(const Expression *expression, size_t number)
{
    const Options *options = expression->options;
    bool has_records = options->data_file_count || options->layout || options->filter ||
                       options->where || options->count || options->aggregate;
    const char *hint = hint_for_lost_wildcard(expression, number);
    if (!hint || !has_records || expression->warned_of_source)
        return STATUS_OK;
    const char *option = expression_option(expression, number);
    return complain(
        options->deny_all_warnings ? STATUS_BUILD : STATUS_OK,
        "%s%s seems to have lost a wildcard: %s",
        options->deny_all_warnings ? "" : "warning: ", option ? option : "the expression", hint);
}

static Status check_clause(const Expression *expression, size_t clause)
{
    size_t number = expression_clause(expression, clause);
    const char *option = expression_option(expression, number);
    Snippet source = expression_source(expression, number);
    if (!source.text)
        return STATUS_OK;
    if (arrexp_query_info(expression->query, number)->formula_count != 1)
        return complain(STATUS_USAGE, "%s needs exactly one formula", option);
    return is_quoted_word(source.text, source.length)
               ? warn_of_word(expression->options, option, source)
               : check_quoting(expression, number);
}

/* Whether a source is a JSON string whose text starts as a call does, in an array or an object. */
static bool is_call_in_quotes(Snippet source)
{
    if (source.length < 2 || source.text[0] != '"' || !strchr("[{", source.text[1]))
        return false;
    size_t at = 2 + strspn(source.text + 2, " ");
    return source.length >= at + 2 && memcmp(source.text + at, "\\\"", 2) == 0;
}

/* A rule that was exported from a database as text would match every record. */
static Status check_rules(const Expression *expression)
{
    const Options *options = expression->options;
    for (size_t number = 1; number <= expression_rule_count(expression); number++) {
        if (!is_written_as_json(options->syntax) ||
            !is_call_in_quotes(expression_source(expression, number)))
            continue;
        Text text = {0};
        text_format(&text, "arrexp: %s", options->deny_all_warnings ? "" : "warning: ");
        expression_add_label(&text, expression, number);
        text_format(&text, " is JSON text inside a string, and so a truthy constant; write the "
                           "JSON itself, without the outer quotes\n");
        return first_failure(output_messages(&text),
                             options->deny_all_warnings ? STATUS_BUILD : STATUS_OK);
    }
    return STATUS_OK;
}

Status prepare_expression(Expression *expression, unsigned flags)
{
    bool has_rules = expression->options->rules && !expression->gathers;
    Status status = (has_rules ? prepare_rules : prepare_main)(expression, flags);
    if (!status && has_rules)
        status = check_rules(expression);
    if (!status && !has_rules && !expression->gathers)
        status = check_quoting(expression, expression_clause(expression, ARREXP_CLAUSE_SELECT));
    if (!status)
        status = check_clause(expression, ARREXP_CLAUSE_WHERE);
    return status ? status : check_clause(expression, ARREXP_CLAUSE_GROUP_BY);
}

/* ---- --check, --vars and --emit ------------------------------------------------------------- */

/* Adds a line for each formula of a source that is known to build. */
static bool add_emitted(Text *out, Expression *expression, size_t number)
{
    arrexp_options settings = compile_options(expression, 0);
    settings.warn = NULL;
    Snippet source = expression_source(expression, number);
    char *json = arrexp_emit(source.text, source.length, &settings);
    if (!json)
        return false;
    text_add_string(out, json);
    free(json);
    return true;
}

/* The file may use escapes that output never does, so the name is quoted afresh. */
static bool add_emitted_rule(Text *out, Expression *expression, size_t number,
                             arrexp_context *context)
{
    const FileRule *rule = expression_rule(expression, number);
    arrexp_value name = arrexp_string(rule_name(expression, rule), (uint32_t)rule->name.length);
    const char *key = arrexp_to_json(context, name, NULL);
    if (!key)
        return false;
    text_format(out, "%s%s:", number > 1 ? "," : "", key);
    if (!add_emitted(out, expression, number))
        return false;
    out->length -= !out->failed; /* the formula's newline */
    return true;
}

/* The output is itself a valid file for --rules. */
static bool add_emitted_rules(Text *out, Expression *expression)
{
    arrexp_context *context = arrexp_context_new();
    bool added = true;
    text_add_string(out, "{");
    for (size_t number = 1; added && expression_rule(expression, number); number++)
        added = add_emitted_rule(out, expression, number, context);
    text_add_string(out, "}\n");
    arrexp_context_free(context);
    return added;
}

static void add_variables(Text *out, const arrexp_info *info)
{
    for (size_t i = 0; i < info->variable_count; i++) {
        text_add_printable(out, info->variables[i].path, strlen(info->variables[i].path));
        text_add(out, "\n", 1);
    }
}

Status inspect_expression(Expression *expression)
{
    const Options *options = expression->options;
    Status status = prepare_expression(expression, options->mode == MODE_CHECK ? ARREXP_CHECK : 0U);
    if (status)
        return status;
    Text out = {0};
    bool added = true;
    if (options->mode == MODE_VARS)
        add_variables(&out, &expression->info);
    else if (options->mode == MODE_EMIT && options->rules)
        added = add_emitted_rules(&out, expression);
    else if (options->mode == MODE_EMIT)
        added = add_emitted(&out, expression, ARREXP_CLAUSE_SELECT);
    status = added ? output_results(&out) : report_compiling(expression);
    text_free(&out);
    return status;
}
