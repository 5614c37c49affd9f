/* Holds one thread's results, and what its program prints or is warned of, until they can be
 * written in order. */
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
    arrexp_error error; /* its strings are NULL */
    Text message;
} Warning;

typedef struct {
    Text text;
    Text warnings;         /* a Warning for each of the first few that have not been reported */
    size_t warning_count;  /* counting the rest too */
    size_t most_held;      /* a longer text is written at once, even if that means waiting */
    arrexp_worker *worker; /* in a stream, the worker whose turn it must wait for; else NULL */
    bool line_open;        /* the last thing that the program printed did not end a line */
    bool stopped;          /* nothing more can be written */

    /* Working space for the output formats, which is kept from one result to the next. */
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

/* Writes what the sink holds, reports that memory ran out, and stops the sink. */
Status sink_run_out(Sink *sink);

/* Finds the place of a record. In a stream this needs the worker's turn, which a flush takes. */
Snippet sink_locate(const Sink *sink, const Snippet *record);

/* The library's `print` and `warn` callbacks. `user` is a Sink. */
bool sink_print(const char *text, size_t length, void *user);
void sink_warn(const arrexp_error *warning, void *user);

static inline Warning *sink_warning(const Sink *sink, size_t index)
{
    bool kept = index < sink->warnings.length / sizeof(Warning);
    return kept ? (Warning *)(void *)sink->warnings.bytes + index : NULL;
}

void sink_forget_warnings(Sink *sink);

/* --trace. The tree shows each value above its arguments, so events are kept until the end. */
/* The library's `trace` callback. The events are global, so tracing uses only one thread. */
void trace_note(const arrexp_trace_event *event, void *user);

/* Adds the tree of the events so far, and forgets them. */
void trace_draw(Text *text);

#endif
