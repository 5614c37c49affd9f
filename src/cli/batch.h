/* Cutting a stream into batches of whole records. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "cli/elements.h"
#include "cli/input.h"
#include "cli/options.h"

typedef struct {
    Text text;
    Text elements;     /* for --each: an Element for each record */
    bool last;         /* nothing follows, because the input has ended or failed */
    const char *fault; /* of the data, after the records */
    Status fault_status;
    size_t fault_offset;
} Batch;

typedef struct {
    Input *input;
    Layout layout;
    size_t size; /* of a usual batch */
    Text rest;   /* the start of the next record */
    Splitter splitter;
} Batcher;

/* Fills a batch, waiting only until it has one record or the input ends. */
void batch_next(Batcher *batcher, Batch *batch);

void batch_free(Batch *batch);

#endif
