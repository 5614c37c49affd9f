#include "cli/sink.h"

#include "cli/output.h"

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

Span sink_locate(const Sink *sink, const Span *record)
{
    Span placed = *record;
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
    if (sink->warning_count++ >= MOST_WARNINGS || !text_reserve(&sink->warnings, sizeof(Warning)))
        return;
    Warning copy = {.error = *warning};
    copy.error.message = NULL;
    copy.error.pointer = NULL;
    text_format(&copy.message, "warning: %s", warning->message);
    text_add(&sink->warnings, &copy, sizeof copy);
}

void sink_forget_warnings(Sink *sink)
{
    Warning *warning;
    for (size_t i = 0; (warning = sink_warning(sink, i)) != NULL; i++)
        text_free(&warning->message);
    text_free(&sink->warnings);
    sink->warning_count = 0;
}
