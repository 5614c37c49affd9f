/* Lays results out as the options ask: --raw, --unwind, --pretty, --csv and --tsv. */
#ifndef CLI_OUTPUT_FORMAT_H
#define CLI_OUTPUT_FORMAT_H

#include "cli/output/report.h"

/* Where a result goes, and where it came from. */
typedef struct {
    const Options *options;
    Sink *sink;
    const DataFile *file; /* these two are for messages; NULL for a row of totals */
    const Snippet *record;
} Formatter;

/* Whether each result is just one line, so that a fast path may add it to the sink directly. */
static inline bool format_is_plain(const Options *options)
{
    return options->format == FORMAT_JSON && !options->unwind;
}

/*
 * Adds a result to the sink, and flushes that if it is full. The result is JSON as arrexp_to_json()
 * writes it, with no white space. A failure is reported.
 */
Status format_json(const Formatter *formatter, const char *json, size_t length);

/* The same for the formatter's record, which keeps its numbers and escapes if they are valid. */
Status format_record(const Formatter *formatter);

/* Sets a table's header from an object's keys, for when the first result lacks some of them. */
Status format_columns(const Formatter *formatter, const char *json, size_t length);

/* Releases what the formats hold, after the last result. */
void format_close(void);

#endif
