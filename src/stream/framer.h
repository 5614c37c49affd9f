/*
 * Reads a source and cuts its text into batches of whole records. Lines are cut at the last newline
 * that has been read, and every other framing goes through the splitter. What follows a batch's
 * last record is carried over to the next batch.
 */
#ifndef STREAM_FRAMER_H
#define STREAM_FRAMER_H

#include "stream/splitter.h"

typedef struct {
    Buffer text;
    bool of_lines;    /* each line of the text is a record */
    Buffer spans;     /* otherwise this has a RecordSpan for each */
    size_t used;      /* the offset at which the next batch, or a fault's excerpt, starts */
    const char *path; /* for error messages */
} Batch;

/* Zeros follow a batch's text up to here, so that a scanner may read whole registers. */
INLINE const char *batch_readable(const Batch *batch)
{
    return batch->text.bytes + batch->text.length + SHAPE_PADDING;
}

typedef struct {
    bool of_lines;
    Buffer path; /* a copy of the host's string */
    Splitter splitter;
    Buffer rest;      /* the start of the next batch */
    bool incomplete;  /* the source ran out before `rest` held a whole record */
    RecordSpan fault; /* ends the stream; its offsets are in the last batch's text */
} Framer;

/* The arguments are as in arrexp_stream_options. Call framer_free() even if memory runs out. */
bool framer_init(Framer *framer, arrexp_framing framing, const char *path, bool loose);

/*
 * Fills a batch, reading only until it has a whole record or some text to discard. Returns false if
 * the source has run out or there is a fault. The batch is then the last, and may be empty.
 */
bool framer_next(Framer *framer, Batch *batch, const arrexp_source *source);

/* Fills a batch with what is left at the end of the text. */
void framer_finish(Framer *framer, Batch *batch);

void framer_free(Framer *framer);
void batch_free(Batch *batch);

#endif
