/* --trace. The tree shows each value above its arguments, so events are kept until the end. */
#ifndef CLI_TRACE_H
#define CLI_TRACE_H

#include "cli/text.h"

#include <arrexp/arrexp.h>

/* The library's `trace` callback. The events are global, so tracing uses only one thread. */
void trace_note(const arrexp_trace_event *event, void *user);

/* Adds the tree of the events so far, and forgets them. */
void trace_draw(Text *text);

#endif
