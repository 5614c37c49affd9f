/*
 * A sink buffers what one thread's evaluations produce until it can be written in order: results,
 * printed text, warnings and the trace.
 */
#ifndef CLI_OUTPUT_SINK_H
#define CLI_OUTPUT_SINK_H

#include "cli/output/console.h"
#include "cli/text.h"

#include <arrexp/arrexp.h>
#include <arrexp/stream.h>

enum {
    SINK_HELD_ALONE = 256 << 10 /* the output that is gathered for one write, outside a stream */
};

/* A copy of a warning. */
typedef struct {
    arrexp_error error; /* its strings are NULL, as the originals do not last */
    Text message;
} KeptWarning;

/* The bytes that one record has given beyond its results' JSON, which the library cannot count. */
typedef struct {
    const char *record; /* its text, which tells it from the other records of its batch */
    uint64_t layout;    /* indentation, and the separators of a table's columns */
    uint64_t trace;
} RecordCost;

typedef struct {
    Text text;
    RecordCost cost;
    Text warnings;         /* a KeptWarning for each of the first few that are unreported */
    size_t warning_count;  /* of all the unreported ones, kept or not */
    size_t most_held;      /* more text than this is flushed, even if that means waiting */
    arrexp_worker *worker; /* NULL outside a stream */
    bool line_open;        /* the program has printed a line without ending it */
    bool stopped;          /* nothing more can be written */

    /* Scratch space for the output formats, which is reused from one result to the next. */
    Text record, cells, string;
} Sink;

/* Releases what the sink holds, without writing it. */
void sink_free(Sink *sink);

/* Writes the text, after all earlier records' output. A failure to write is reported. */
Status sink_flush(Sink *sink);

static inline Status sink_flush_if_full(Sink *sink)
{
    return sink->text.length > sink->most_held || sink->text.failed ? sink_flush(sink) : STATUS_OK;
}

/* What a record has cost so far. It starts at zero unless this was also the last one asked for. */
static inline RecordCost *sink_cost(Sink *sink, const Snippet *record)
{
    if (record && record->text != sink->cost.record)
        sink->cost = (RecordCost){.record = record->text};
    return &sink->cost;
}

/* Writes what the sink holds, reports that memory ran out, and stops the sink. */
Status sink_run_out(Sink *sink);

/* Adds the line and column to a record. In a stream, this waits for the earlier batches. */
Snippet sink_locate(const Sink *sink, const Snippet *record);

/* The library's `print` and `warn` callbacks. `user` is a Sink. */
bool sink_print(const char *text, size_t length, void *user);
void sink_warn(const arrexp_error *warning, void *user);

static inline KeptWarning *sink_warning(const Sink *sink, size_t index)
{
    bool kept = index < sink->warnings.length / sizeof(KeptWarning);
    return kept ? (KeptWarning *)(void *)sink->warnings.bytes + index : NULL;
}

void sink_forget_warnings(Sink *sink);

/*
 * The library's `trace` callback. The tree shows each value above its arguments, so events are
 * buffered until the evaluation ends. The buffer is global, so a traced run has one thread.
 */
void trace_note(const arrexp_trace_event *event, void *user);

/* Adds the tree of the events so far, and forgets them. */
void trace_draw(Text *text);
void trace_forget(void);
bool trace_is_empty(void);

#endif
