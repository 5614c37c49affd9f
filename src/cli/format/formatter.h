/* Where a result goes, and where it came from. */
#ifndef CLI_FORMAT_FORMATTER_H
#define CLI_FORMAT_FORMATTER_H

#include "cli/report.h"

typedef struct {
    const Options *options;
    Sink *sink;
    const DataFile *file; /* these two are for messages, and NULL if no one record gave it */
    const Span *record;
} Formatter;

#endif
