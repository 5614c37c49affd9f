/* Decides what each result, row, error and note of a query becomes in the output. */
#include "cli/output/result.h"

#include "cli/json.h"
#include "cli/output/console.h"
#include "cli/output/format.h"
#include "cli/output/sink.h"

Printer printer_make(Expression *expression, const DataFile *file, arrexp_context *context,
                     arrexp_worker *worker, size_t most_held)
{
    const Options *options = expression->options;
    /*
     * If the totals refuse a value, all that earlier records printed must be out, and nothing of
     * later ones. So with --aggregate, printed text is never held back.
     */
    return (Printer){.sink = {.most_held = options->aggregate ? 0 : most_held, .worker = worker},
                     .expression = expression,
                     .file = file,
                     .context = context,
                     .plain = format_is_plain(options) && !options->filter && !options->rules &&
                              !expression->info.prints && options->mode != MODE_REPL};
}

/* ---- Messages ------------------------------------------------------------------------------- */

enum {
    LEAST_TRACE_LIMIT = 1 << 20 /* so that a trace can show how a low limit on steps was reached */
};

/*
 * One trace has a bounded size, but a record has one for each formula or rule. Tracing must not
 * change the outcome, so past the limit they are left out, and that is no error.
 */
static bool has_traced_enough(const Options *options, const RecordCost *cost)
{
    return cost->trace > LEAST_TRACE_LIMIT && cost->trace > options_max_steps(options);
}

static void show_trace(Printer *printer, const Snippet *record, size_t number)
{
    const Options *options = printer->expression->options;
    RecordCost *cost = sink_cost(&printer->sink, record);
    if (has_traced_enough(options, cost)) {
        trace_forget();
        return;
    }
    Text text = {0};
    bool flushed = sink_flush(&printer->sink) == STATUS_OK;
    if (flushed && printer->file->layout) {
        Snippet placed = sink_locate(&printer->sink, record);
        add_record_place(&text, printer->file, &placed);
        text_add_string(&text, number ? ": " : ":\n");
    }
    if (number) {
        expression_add_label(&text, printer->expression, number);
        text_add_string(&text, ":\n");
    }
    trace_draw(&text);
    cost->trace += text.length;
    if (has_traced_enough(options, cost))
        text_add_string(
            &text,
            "... any more of this record's traces are left out; to see them, raise --max-steps\n");
    if (flushed)
        output_messages(&text);
    text_free(&text);
}

/* Every thread may give a warning about the data. Only the first in the text is shown. */
static void show_warnings(Printer *printer, const Snippet *record)
{
    if (sink_flush(&printer->sink) == STATUS_OK && !printer->expression->warned_of_data) {
        Snippet placed = sink_locate(&printer->sink, record);
        report_record_warnings(printer->expression, &printer->sink, printer->file, &placed);
        printer->expression->warned_of_data = true;
    }
    sink_forget_warnings(&printer->sink);
}

void result_show_notes(const char *text, size_t length, size_t number, void *user)
{
    Printer *printer = user;
    Snippet record = {.text = text, .length = length};
    bool warned = printer->sink.warning_count;
    if (warned)
        show_warnings(printer, &record);
    /* A warning from the totals comes after its record's traces have been shown. */
    if (printer->expression->traced && !(warned && trace_is_empty()))
        show_trace(printer, &record, number);
}

/* Reports the last error, after writing the results that come before it. */
static Status report_result(Printer *printer, const Snippet *record)
{
    Expression *expression = printer->expression;
    arrexp_error error = *arrexp_last_error();
    printer->rule_failed |= expression_rule(expression, error.rule) != NULL;
    if (error.rule == expression_clause(expression, ARREXP_CLAUSE_OUTPUT))
        expression->output_lost = error.kind != ARREXP_ERROR_RUNTIME;
    Status status = sink_flush(&printer->sink);
    if (status)
        return status;
    if (expression->gathers && expression->output_lost)
        return error.kind == ARREXP_ERROR_MEMORY
                   ? complain_of_memory()
                   : complain(STATUS_LIMIT, "the records of --slurp pass the size limit of 1 GiB");
    Snippet placed = sink_locate(&printer->sink, record);
    return report_evaluating(expression, printer->file, &placed, &error);
}

/* ---- Results -------------------------------------------------------------------------------- */

/* Outputs a record that passed --filter. */
static Status output_record(const Formatter *formatter)
{
    const Snippet *record = formatter->record;
    Text *out = &formatter->sink->text;
    if (!format_is_plain(formatter->options))
        return format_record(formatter);
    if (has_line_records(formatter->file)) {
        text_add_line(out, record->text,
                      record->length - (record->text[record->length - 1] == '\r'));
    } else {
        add_compacted(out, record->text, record->length);
        text_add_string(out, "\n");
    }
    return sink_flush_if_full(formatter->sink);
}

/* A table's header comes from its first object, but must name even the rules that failed there. */
static Status name_columns(const Formatter *formatter, const Expression *expression)
{
    Text object = {0};
    text_add_string(&object, "{");
    const FileRule *rule;
    for (size_t number = 1; (rule = expression_rule(expression, number)) != NULL; number++) {
        text_add_string(&object, number > 1 ? "," : "");
        text_add_quoted(&object, rule_name(expression, rule), rule->name.length);
        text_add_string(&object, ":0");
    }
    text_add_string(&object, "}");
    Status status = object.failed ? sink_run_out(formatter->sink)
                                  : format_columns(formatter, object.bytes, object.length);
    text_free(&object);
    return status;
}

static Status output_rules(Printer *printer, const Formatter *formatter, arrexp_value json)
{
    bool lacks_keys = printer->rule_failed && !formatter->options->matches;
    printer->rule_failed = false;
    Status status = lacks_keys ? name_columns(formatter, printer->expression) : STATUS_OK;
    return status ? status : format_json(formatter, json.as.string, json.length);
}

/* The word that a syntax has for a null or a boolean; NULL for any other value. */
static const char *own_spelling(arrexp_syntax syntax, arrexp_value value)
{
    const arrexp_syntax_info *info = arrexp_syntax_at(syntax);
    if (value.type == ARREXP_BOOLEAN)
        return value.as.boolean ? info->true_word : info->false_word;
    return value.type == ARREXP_NULL ? info->null_word : NULL;
}

static Status output_value(Printer *printer, const Formatter *formatter, arrexp_value value)
{
    const Options *options = formatter->options;
    if (!format_is_plain(options)) {
        size_t length;
        const char *json = arrexp_to_json(printer->context, value, &length);
        return json ? format_json(formatter, json, length)
                    : report_result(printer, formatter->record);
    }
    const char *word = options->mode == MODE_REPL ? own_spelling(options->syntax, value) : NULL;
    if (word)
        text_add_line(&printer->sink.text, word, strlen(word));
    else if (!result_add_line(printer, value))
        return report_result(printer, formatter->record);
    return sink_flush_if_full(&printer->sink);
}

Status result_take_fully(Printer *printer, const char *text, size_t length, arrexp_value value)
{
    const Options *options = printer->expression->options;
    Snippet record = {.text = text, .length = length};
    Formatter formatter = {options, &printer->sink, printer->file, &record};
    if (value.type == ARREXP_ERROR)
        return report_result(printer, &record);
    if (options->filter)
        return output_record(&formatter);
    if (options->rules)
        return output_rules(printer, &formatter, value);
    /* An expression that prints makes its own output, so its values are not shown. */
    return printer->expression->info.prints ? STATUS_OK : output_value(printer, &formatter, value);
}

/* ---- Rows ----------------------------------------------------------------------------------- */

static Status write_row(const Formatter *formatter, arrexp_context *context, arrexp_value row)
{
    size_t length;
    const char *json = arrexp_to_json(context, row, &length);
    if (json)
        return format_json(formatter, json, length);
    const arrexp_error *error = arrexp_last_error();
    Status status = sink_flush(formatter->sink);
    return status ? status : complain(report_status(error), "%s", error->message);
}

Status result_write_rows(Expression *expression)
{
    const Options *options = expression->options;
    if (!options->count && !options->aggregate)
        return STATUS_OK;
    arrexp_context *context = arrexp_context_new();
    if (!context)
        return complain_of_memory();
    Sink sink = {.most_held = SINK_HELD_ALONE};
    Formatter formatter = {.options = options, .sink = &sink};
    Status status = STATUS_OK;
    arrexp_value row;
    for (size_t i = 0; (row = arrexp_query_row(expression->query, i)).type != ARREXP_MISSING; i++) {
        sink.cost = (RecordCost){0}; /* each row has the limit to itself, as a record does */
        status = first_failure(status, write_row(&formatter, context, row));
        if (status && (!options->keep_going || sink.stopped))
            break;
    }
    status = first_failure(status, sink_flush(&sink));
    sink_free(&sink);
    arrexp_context_free(context);
    return status;
}
