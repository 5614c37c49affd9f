/* Buffering a thread's output, its warnings and the events of --trace. */
#include "cli/output/sink.h"

#include "cli/output/console.h"

enum {
    MOST_WARNINGS = 100
};

void sink_free(Sink *sink)
{
    text_free(&sink->text);
    text_free(&sink->record);
    text_free(&sink->cells);
    text_free(&sink->string);
    sink_forget_warnings(sink);
}

Status sink_flush(Sink *sink)
{
    Status status = STATUS_IO;
    if (!sink->stopped && (!sink->worker || arrexp_worker_await_turn(sink->worker)))
        status = output_results(&sink->text);
    sink->stopped = status != STATUS_OK;
    return status;
}

Status sink_run_out(Sink *sink)
{
    sink->text.failed = true;
    return sink_flush(sink);
}

Snippet sink_locate(const Sink *sink, const Snippet *record)
{
    Snippet placed = *record;
    if (sink->worker)
        placed.place = arrexp_worker_place(sink->worker, record->text);
    return placed;
}

bool sink_print(const char *text, size_t length, void *user)
{
    Sink *sink = user;
    if (sink->stopped)
        return false;
    text_add(&sink->text, text, length);
    if (length)
        sink->line_open = text[length - 1] != '\n';
    return sink_flush_if_full(sink) == STATUS_OK;
}

void sink_warn(const arrexp_error *warning, void *user)
{
    Sink *sink = user;
    if (sink->warning_count++ >= MOST_WARNINGS ||
        !text_reserve(&sink->warnings, sizeof(KeptWarning)))
        return;
    KeptWarning copy = {.error = *warning};
    copy.error.message = NULL;
    copy.error.pointer = NULL;
    text_format(&copy.message, "warning: %s", warning->message);
    text_add(&sink->warnings, &copy, sizeof copy);
}

void sink_forget_warnings(Sink *sink)
{
    KeptWarning *warning;
    for (size_t i = 0; (warning = sink_warning(sink, i)) != NULL; i++)
        text_free(&warning->message);
    text_free(&sink->warnings);
    sink->warning_count = 0;
}

/* ---- The trace ------------------------------------------------------------------------------ */

enum {
    MOST_LINES = 10000,
    DEEPEST = 512, /* the library's nesting limit */
};

#define LEFT_OUT SIZE_MAX

typedef struct {
    arrexp_trace_kind kind;
    size_t depth;
    size_t label, text; /* offsets in `strings` */
} TraceLine;

static struct {
    Text lines;
    Text strings;
    size_t open[DEEPEST + 1]; /* for each depth, the line of the sub-expression in progress */
    size_t left_out;
    bool failing; /* the last event was an error, whose message its callers omit */
} trace;

static TraceLine *line_at(size_t index)
{
    return (TraceLine *)(void *)trace.lines.bytes + index;
}

static size_t line_count(void)
{
    return trace.lines.length / sizeof(TraceLine);
}

static size_t keep(const char *string)
{
    size_t offset = trace.strings.length;
    text_add(&trace.strings, string, strlen(string) + 1);
    return offset;
}

static size_t add_line(const arrexp_trace_event *event)
{
    if (line_count() >= MOST_LINES) {
        trace.left_out++;
        return LEFT_OUT;
    }
    TraceLine line = {event->kind, event->depth, keep(event->label), keep(event->text)};
    text_add(&trace.lines, &line, sizeof line);
    return trace.lines.failed ? LEFT_OUT : line_count() - 1;
}

void trace_note(const arrexp_trace_event *event, void *user)
{
    (void)user;
    bool failing = event->kind == ARREXP_TRACE_ERROR;
    size_t *open = &trace.open[event->depth < DEEPEST ? event->depth : DEEPEST];
    if (event->kind == ARREXP_TRACE_ENTER || event->kind == ARREXP_TRACE_SKIP) {
        *open = add_line(event);
    } else if (*open != LEFT_OUT) {
        line_at(*open)->kind = event->kind;
        line_at(*open)->text = keep(failing && trace.failing ? "" : event->text);
    }
    trace.failing = failing;
}

static void draw_line(Text *out, const TraceLine *line)
{
    const char *label = trace.strings.bytes + line->label;
    const char *text = trace.strings.bytes + line->text;
    text_format(out, "%*s", 2 * (int)line->depth, "");
    text_add_printable(out, label, strlen(label));
    if (line->kind == ARREXP_TRACE_SKIP)
        text_format(out, "%s (skipped)\n", *label ? "" : text);
    else if (line->kind == ARREXP_TRACE_ERROR)
        text_format(out, " => error%s%s\n", *text ? ": " : "", text);
    else
        text_format(out, "%s%s\n", *label ? " => " : "", text);
}

void trace_draw(Text *text)
{
    text->failed |= trace.lines.failed || trace.strings.failed;
    for (size_t i = 0; i < line_count() && !text->failed; i++)
        draw_line(text, line_at(i));
    /* The library stops reporting after some millions, so a higher count may fall short. */
    if (trace.left_out > 1000000)
        text_format(text, "... and over a million more lines\n");
    else if (trace.left_out)
        text_format(text, "... and %zu more lines\n", trace.left_out);
    trace_forget();
}

void trace_forget(void)
{
    text_free(&trace.lines);
    text_free(&trace.strings);
    trace.left_out = 0;
}

bool trace_is_empty(void)
{
    return line_count() == 0 && !trace.lines.failed;
}
