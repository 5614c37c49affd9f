/*
 * Finds the records of every framing but plain lines, in text that arrives in pieces. What it finds
 * never depends on where those pieces end, and that includes the text that it gives with a fault.
 */
#ifndef STREAM_SPLITTER_H
#define STREAM_SPLITTER_H

#include "stream/envelope.h"

typedef struct {
    arrexp_framing framing;
    Cursor cursor;
    Envelope envelope; /* its `path` is NULL if each value of a sequence is itself a record */
} Splitter;

/* The path, which may be NULL only for a sequence, must outlive the splitter. */
void splitter_init(Splitter *splitter, arrexp_framing framing, const char *path, bool loose);
void splitter_free(Splitter *splitter);

/*
 * Scans the new part of the text, which is all there is if it is the `last`. Appends a Piece for
 * each record, and for each fault that spoils only one of several values. Returns the fault that
 * ends the search, if there is one.
 */
Piece splitter_advance(Splitter *splitter, const Buffer *text, bool last, Buffer *pieces);

/* Returns how many bytes it has no more need of. The next text must start after them. */
size_t splitter_release(Splitter *splitter);

#endif
