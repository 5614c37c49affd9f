/* --trace. A tree shows each value above its parts, so events are kept until the end. */
#ifndef CLI_TRACE_H
#define CLI_TRACE_H

#include "cli/text.h"

#include <arrexp/arrexp.h>

/* The library's callback. Tracing uses one thread. */
void trace_note(const arrexp_trace_event *event, void *user);

/* Adds the tree of the events so far, and forgets them. */
void trace_draw(Text *text);

#endif
