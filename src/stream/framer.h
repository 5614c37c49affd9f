/* Cuts a text that arrives in pieces into batches of whole records. */
#ifndef STREAM_FRAMER_H
#define STREAM_FRAMER_H

#include "stream/splitter.h"

typedef struct {
    Buffer text;
    bool of_lines;    /* each line of the text is a record */
    Buffer pieces;    /* otherwise there is a Piece for each */
    size_t used;      /* the next batch, or the text of the framer's fault, starts at this offset */
    const char *path; /* for the messages of faults */
} Batch;

/* Zeros follow a batch's text up to here, so that a scanner may read whole registers. */
INLINE const char *batch_readable(const Batch *batch)
{
    return batch->text.bytes + batch->text.length + SHAPE_PADDING;
}

typedef struct {
    bool of_lines;
    Buffer path; /* a copy of the host's */
    Splitter splitter;
    Buffer rest;  /* the start of the next batch */
    bool starved; /* the source ran out before `rest` held a whole record */
    Piece fault;  /* what follows the records of the last batch, in that batch's text */
} Framer;

/* The arguments are as in arrexp_stream_options. Call framer_free() even if memory runs out. */
bool framer_init(Framer *framer, arrexp_framing framing, const char *path, bool loose);

/*
 * Fills a batch, reading only until it has a whole record or text that it is done with. Returns
 * false if the source has run out or there is a fault. The batch is then the last, and may be
 * empty.
 */
bool framer_next(Framer *framer, Batch *batch, const arrexp_source *source);

/* Fills a batch with what is left at the end of the text. */
void framer_finish(Framer *framer, Batch *batch);

void framer_free(Framer *framer);
void batch_free(Batch *batch);

#endif
