/* --pretty: JSON laid out as JSON.stringify(value, null, 2) lays it out. */
#ifndef CLI_FORMAT_PRETTY_H
#define CLI_FORMAT_PRETTY_H

#include "cli/format/compact.h"
#include "cli/sink.h"

/* Adds a value and a newline. Indenting can make it far longer, so it is written as it grows. */
Status add_pretty(Sink *sink, Compact json, bool colour);

#endif
