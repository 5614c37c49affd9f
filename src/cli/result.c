#include "cli/result.h"

#include "cli/format/compact.h"
#include "cli/format/format.h"
#include "cli/output.h"
#include "cli/trace.h"

static void show_trace(Runner *runner, const Span *record, size_t part)
{
    Text text = {0};
    bool flushed = sink_flush(runner->sink) == STATUS_OK;
    if (flushed && runner->file->layout) {
        Span placed = sink_locate(runner->sink, record);
        add_record_place(&text, runner->file, &placed);
        text_add_string(&text, part ? ": " : ":\n");
    }
    if (part) {
        parts_add_label(&text, &runner->expression->parts, part - 1);
        text_add_string(&text, ":\n");
    }
    trace_draw(&text);
    if (flushed)
        output_messages(&text);
    text_free(&text);
}

/* Each thread's context gives the warning, and the first in the order of the text is shown. */
static void show_warnings(Runner *runner, const Span *record)
{
    if (sink_flush(runner->sink) == STATUS_OK && !runner->expression->warned_of_data) {
        Span placed = sink_locate(runner->sink, record);
        report_record_warnings(runner->expression, runner->sink, runner->file, &placed);
        runner->expression->warned_of_data = true;
    }
    sink_forget_warnings(runner->sink);
}

void result_show_notes(Runner *runner, const Span *record, size_t part)
{
    if (runner->sink->warning_count)
        show_warnings(runner, record);
    if (runner->expression->options->trace)
        show_trace(runner, record, part);
}

Status result_report_error(Runner *runner, const Span *record, const arrexp_error *error)
{
    Status status = sink_flush(runner->sink);
    if (status)
        return status;
    Span placed = sink_locate(runner->sink, record);
    return report_evaluating(runner->expression, runner->file, &placed, error);
}

Status result_report(Runner *runner, const Span *record, size_t part)
{
    arrexp_error error = *arrexp_last_error();
    error.rule = part;
    return result_report_error(runner, record, &error);
}

static void add_record(Runner *runner, const Span *record)
{
    Text *out = &runner->sink->text;
    if (has_line_records(runner->file)) {
        text_add_line(out, record->text,
                      record->length - (record->text[record->length - 1] == '\r'));
    } else {
        add_compacted(out, record->text, record->length);
        text_add_string(out, "\n");
    }
}

/* The word that a syntax has for a null or a boolean; NULL for any other value. */
static const char *own_spelling(arrexp_syntax syntax, arrexp_value value)
{
    const arrexp_syntax_info *info = arrexp_syntax_at(syntax);
    if (value.type == ARREXP_BOOLEAN)
        return value.as.boolean ? info->true_word : info->false_word;
    return value.type == ARREXP_NULL ? info->null_word : NULL;
}

static Status output_record(Runner *runner, const Span *record)
{
    Formatter formatter = result_formatter(runner, record);
    if (!format_is_plain(formatter.options))
        return format_record(&formatter);
    add_record(runner, record);
    return sink_flush_if_full(runner->sink);
}

static Status output_formatted(Runner *runner, const Span *record, arrexp_value value)
{
    Formatter formatter = result_formatter(runner, record);
    size_t length;
    const char *json = arrexp_to_json(runner->context, value, &length);
    return json ? format_json(&formatter, json, length) : result_report(runner, record, 0);
}

Status result_output(Runner *runner, const Span *record, arrexp_value value)
{
    const Options *options = runner->expression->options;
    if (options->filter)
        return result_is_truthy(runner, value) ? output_record(runner, record) : STATUS_OK;
    if (runner->expression->prints_results)
        return STATUS_OK;
    if (!format_is_plain(options))
        return output_formatted(runner, record, value);
    const char *word = options->mode == MODE_REPL ? own_spelling(options->syntax, value) : NULL;
    if (word)
        text_add_line(&runner->sink->text, word, strlen(word));
    else if (!result_add_line(runner, value))
        return result_report(runner, record, 0);
    return sink_flush_if_full(runner->sink);
}
