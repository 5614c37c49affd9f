/*
 * Builds error messages and warnings. For example:
 *
 *     rule.json:1:7: '$n' is missing from the data
 *       ["*", "$n", 2]
 *             ^
 *       in the record at events.jsonl:3
 */
#include "cli/output/report.h"

#include "cli/hints/hints.h"
#include "cli/input/input.h"
#include "cli/output/console.h"

#include <inttypes.h>

/* How many bytes of a long line are shown on each side of the caret. */
enum {
    BEFORE = 60,
    AFTER = 30
};

Status report_status(const arrexp_error *error)
{
    static const Status statuses[] = {
        [ARREXP_ERROR_NONE] = STATUS_RUNTIME,    [ARREXP_ERROR_PARSE] = STATUS_PARSE,
        [ARREXP_ERROR_BUILD] = STATUS_BUILD,     [ARREXP_ERROR_DATA] = STATUS_DATA,
        [ARREXP_ERROR_RUNTIME] = STATUS_RUNTIME, [ARREXP_ERROR_LIMIT] = STATUS_LIMIT,
        [ARREXP_ERROR_MEMORY] = STATUS_LIMIT};
    return statuses[error->kind];
}

/* ---- Excerpts and places -------------------------------------------------------------------- */

static bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

/* Whether to show one more byte. It may pass the limit a little, to finish a character. */
static bool within(size_t shown, size_t limit, char boundary)
{
    return shown < limit || (shown < limit + 3 && !starts_character(boundary));
}

/* Adds text with each tab as a space, so that the caret lines up. Returns its width. */
static size_t add_stretch(Text *text, const char *at, const char *end)
{
    size_t width = 0;
    for (const char *tab; (tab = memchr(at, '\t', (size_t)(end - at))) != NULL; at = tab + 1) {
        width += text_add_printable(text, at, (size_t)(tab - at)) + 1;
        text_add(text, " ", 1);
    }
    return width + text_add_printable(text, at, (size_t)(end - at));
}

static void add_excerpt(Text *text, const Snippet *snippet, size_t offset)
{
    const char *end = snippet->text + snippet->length;
    const char *at = snippet->text + offset;
    const char *first = at;
    while (first > snippet->text && !ends_line(first[-1]) &&
           (first == at || within((size_t)(at - first), BEFORE, *first)))
        first--;
    const char *last = at;
    while (last < end && !ends_line(*last) && within((size_t)(last - first), BEFORE + AFTER, *last))
        last++;
    if (first == last)
        return;
    bool cut = first > snippet->text ? !ends_line(first[-1]) : snippet->place.column > 0;
    const char *lead = cut ? "  ..." : "  ";
    text_format(text, "%s", lead);
    size_t width = strlen(lead) + add_stretch(text, first, at);
    add_stretch(text, at, last);
    text_format(text, "%s\n%*s^\n", last < end && !ends_line(*last) ? "..." : "", (int)width, "");
}

static void add_place(Text *text, const char *name, arrexp_place place, bool column)
{
    text_add_printable(text, name, strlen(name));
    text_format(text, ":%" PRIu64, place.line + 1);
    if (column)
        text_format(text, ":%" PRIu64, place.column + 1);
}

/* An error's line and column count from 1, and from the start of the snippet. */
static arrexp_place place_of_error(const Snippet *snippet, const arrexp_error *error)
{
    uint64_t indent = error->line == 1 ? snippet->place.column : 0;
    return (arrexp_place){snippet->place.line + error->line - 1, indent + error->column - 1};
}

static void add_error(Text *text, const DataFile *file, const Snippet *snippet,
                      const arrexp_error *error)
{
    if (!error->line || file->slurped) {
        text_add_printable(text, file->name, strlen(file->name));
        text_format(text, ": %s\n", error->message);
        return;
    }
    add_place(text, file->name, place_of_error(snippet, error), true);
    if (file->encoding && error->offset < snippet->length &&
        snippet->text[error->offset] == INPUT_DAMAGE)
        text_format(text, ": the file is %s, but is damaged or cut short here\n", file->encoding);
    else
        text_format(text, ": %s\n", error->message);
    add_excerpt(text, snippet, error->offset);
}

/* ---- Expressions and records ---------------------------------------------------------------- */

/* Adds an error, with the name of its rule or option before its message. */
static void add_labelled_error(Text *text, const Expression *expression, const DataFile *file,
                               const Snippet *snippet, arrexp_error error)
{
    Text message = {0};
    if (expression_rule(expression, error.rule) || expression_option(expression, error.rule)) {
        expression_add_label(&message, expression, error.rule);
        text_format(&message, ": %s", error.message);
        error.message = message.failed ? error.message : message.bytes;
    }
    add_error(text, file, snippet, &error);
    text_free(&message);
}

static void add_expression_error(Text *text, const Expression *expression,
                                 const arrexp_error *error)
{
    const char *option = expression_option(expression, error->rule);
    Snippet source = expression_source(expression, option ? error->rule : 0);
    if (option) {
        add_error(text, &(DataFile){.name = option}, &source, error);
        return;
    }
    arrexp_error placed = *error;
    const FileRule *rule = expression_rule(expression, error->rule);
    if (rule)
        expression_place_error(expression, rule, &placed);
    DataFile file = {.name = expression->name, .encoding = expression->encoding};
    add_labelled_error(text, expression, &file, &source, placed);
}

void add_record_place(Text *text, const DataFile *file, const Snippet *record)
{
    if (file->slurped) {
        text_add_printable(text, file->name, strlen(file->name));
        return;
    }
    const char *start = record->text;
    arrexp_place place =
        start ? place_after(record->place, start, skip_blanks(start, start + record->length))
              : record->place;
    add_place(text, file->name, place, file->layout && !has_line_records(file));
}

static Status finish(Text *text, const arrexp_error *error)
{
    output_messages(text);
    return report_status(error);
}

static arrexp_error warning_as_error(const KeptWarning *warning)
{
    arrexp_error error = warning->error;
    error.message = warning->message.failed ? "warning" : warning->message.bytes;
    return error;
}

static void add_warnings(Text *text, const Expression *expression, const Sink *sink)
{
    size_t shown = 0;
    for (const KeptWarning *warning; (warning = sink_warning(sink, shown)) != NULL; shown++) {
        arrexp_error error = warning_as_error(warning);
        add_expression_error(text, expression, &error);
        if (sink == &expression->sink)
            add_command_line_hint(text, &error, expression);
    }
    if (shown < sink->warning_count)
        text_format(text, "... and %zu more warnings\n", sink->warning_count - shown);
}

void report_warnings(Expression *expression)
{
    if (!expression->sink.warning_count)
        return;
    Text text = {0};
    add_warnings(&text, expression, &expression->sink);
    sink_forget_warnings(&expression->sink);
    expression->warned_of_source = true;
    output_messages(&text);
}

Status report_expression(const Expression *expression, const arrexp_error *error)
{
    Text text = {0};
    add_expression_error(&text, expression, error);
    Snippet source = expression_source(expression, error->rule);
    if (expression_option(expression, error->rule))
        add_syntax_hint(&text, error, expression->options, &source);
    else if (expression_rule(expression, error->rule))
        add_rule_hint(&text, error, expression->options, &source);
    else if (!expression->options->rules && !expression->gathers)
        add_expression_hint(&text, error, expression->options, &source);
    add_command_line_hint(&text, error, expression);
    return finish(&text, error);
}

Status report_compiling(Expression *expression)
{
    report_warnings(expression);
    return report_expression(expression, arrexp_last_error());
}

/* Says which record an error in the expression happened for, and adds a hint. */
static void add_record_notes(Text *text, const Expression *expression, const DataFile *file,
                             const Snippet *record, const arrexp_error *error)
{
    if (!error->in_data &&
        (file->layout || file->slurped || expression->options->data_file_count > 1)) {
        text_add_string(text, file->slurped ? "  in " : "  in the record at ");
        add_record_place(text, file, record);
        text_format(text, "\n");
    }
    if (expression->options->mode != MODE_REPL)
        add_record_hint(text, error, expression, file, record);
    add_command_line_hint(text, error, expression);
}

void report_record_warnings(const Expression *expression, Sink *sink, const DataFile *file,
                            const Snippet *record)
{
    Text text = {0};
    add_warnings(&text, expression, sink);
    if (sink_warning(sink, 0)) {
        arrexp_error first = warning_as_error(sink_warning(sink, 0));
        add_record_notes(&text, expression, file, record, &first);
    }
    sink_forget_warnings(sink);
    output_messages(&text);
}

Status report_evaluating(const Expression *expression, const DataFile *file, const Snippet *record,
                         const arrexp_error *error)
{
    Text text = {0};
    if (error->in_data)
        add_labelled_error(&text, expression, file, record, *error);
    else
        add_expression_error(&text, expression, error);
    add_record_notes(&text, expression, file, record, error);
    return finish(&text, error);
}

Status report_data(const DataFile *file, const Snippet *snippet, const arrexp_error *error)
{
    Text text = {0};
    add_error(&text, file, snippet, error);
    return finish(&text, error);
}

void report_hint(const char *hint)
{
    Text text = {0};
    add_hint(&text, hint);
    output_messages(&text);
}

/* ---- Streams -------------------------------------------------------------------------------- */

/* Reads until more text could not change the survey, so that a pipe's timing does not matter. */
static LayoutSurvey survey_input(InputFile *input)
{
    for (;;) {
        LayoutSurvey survey =
            survey_text(input->head.length ? input->head.bytes : "", input->head.length);
        char unused[4096];
        if (survey.several || input->head.length == INPUT_HEAD_SIZE || input->head.failed ||
            input_read(input, unused, sizeof unused) == 0)
            return survey;
    }
}

Status report_framing(const DataFile *file, InputFile *input, const arrexp_stream *stream,
                      arrexp_stream_status status)
{
    arrexp_error error = *arrexp_last_error();
    if (error.kind == ARREXP_ERROR_MEMORY)
        return complain_of_memory();
    Snippet snippet;
    snippet.text = arrexp_stream_failed_text(stream, &snippet.length, &snippet.place);
    bool empty = error.cause == ARREXP_CAUSE_CUT_SHORT;
    /* The library knows nothing of options, so messages that should name one are written here. */
    if (status == ARREXP_STREAM_NO_ARRAY && !file->path)
        error.message =
            empty ? "the text ends where --each needs an array" : "--each needs an array";
    Text hint = {0};
    const char *other = hint_for_other_format(&error, file, &snippet);
    if (other) {
        add_hint(&hint, other);
    } else if (status == ARREXP_STREAM_NO_ARRAY && !empty) {
        LayoutSurvey survey = survey_input(input);
        add_hint_for_no_array(&hint, file, &survey);
    } else {
        add_hint_for_framing(&hint, &error, file, &snippet);
    }
    Status reported = report_data(file, &snippet, &error);
    output_messages(&hint);
    text_free(&hint);
    return reported;
}
