/* Where a result goes, and where it came from. */
#ifndef CLI_OUTPUT_FORMAT_H
#define CLI_OUTPUT_FORMAT_H

#include "cli/output/report.h"

typedef struct {
    const Options *options;
    Sink *sink;
    const DataFile *file; /* these two are for messages, and NULL if no one record gave it */
    const Snippet *record;
} Formatter;

/* Lays results out as the options ask: --raw, --unwind, --pretty, --csv and --tsv. */
/* Whether a result is just a line, which a caller in a hurry may add to the sink itself. */
static inline bool format_is_plain(const Options *options)
{
    return options->format == FORMAT_JSON && !options->unwind;
}

/*
 * Adds a result to the sink, and flushes that if it is full. The result is JSON as arrexp_to_json()
 * writes it, with no white space. A failure is reported.
 */
Status format_json(const Formatter *formatter, const char *json, size_t length);

/* The same for the formatter's record, as it came. */
Status format_record(const Formatter *formatter);

/* Gives a table the keys of this object as its header, for results that may lack some of them. */
Status format_columns(const Formatter *formatter, const char *json, size_t length);

/* Releases what the formats hold, after the last result. */
void format_close(void);

#endif
