/* Reads a stream on demand, and keeps the latest of its records, so that memory stays bounded. */
#ifndef CLI_REPL_WINDOW_H
#define CLI_REPL_WINDOW_H

#include "cli/data_file.h"
#include "cli/input.h"
#include "cli/span.h"

/* It must stay at its address until it is closed. */
typedef struct {
    const DataFile *file;
    Input *input;
    arrexp_program *program;
    arrexp_stream *stream;
    arrexp_worker *worker;
    uint64_t dropped; /* how many records came before the kept ones */
    Text entries;     /* one for each kept record */
    Text bytes;       /* their texts and error messages */
    bool ended;
    Status failure; /* why it ended early */
} Window;

/* `flags` say what the data may hold. A failure is reported. Call window_close() in either case. */
Status window_open(Window *window, const DataFile *file, Input *input, unsigned flags);
void window_close(Window *window);

/* Reads on to a record, counted from 1, and returns how many are read. A failure is reported. */
uint64_t window_read_to(Window *window, uint64_t number);

/* A kept record, which holds until the next read. Its error has no kind if the record is valid. */
Span window_record(const Window *window, uint64_t number, arrexp_error *error);

#endif
