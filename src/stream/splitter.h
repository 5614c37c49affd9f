/*
 * Finds the records of every framing but plain lines, in text that arrives in pieces. What it finds
 * never depends on where those pieces end, and that includes the text that it gives with a fault.
 */
#ifndef STREAM_SPLITTER_H
#define STREAM_SPLITTER_H

#include "base/bounds.h"
#include "base/buffer.h"
#include "json/scan.h"

#include <arrexp/stream.h>

/*
 * A fault is found on whichever thread reads, but the error belongs to the thread that reports it,
 * and must wait for the records before it. It is kept in this form until then.
 */
typedef enum {
    FRAME_SOUND,
    FRAME_MEMORY,
    FRAME_RECORD_SIZE,
    FRAME_EMPTY_TEXT,
    FRAME_NO_ARRAY,  /* the path leads to nothing */
    FRAME_NOT_ARRAY, /* it leads to something else */
    FRAME_REPEATED_KEY,
    FRAME_UNCLOSED_ARRAY,
    FRAME_SYNTAX,
} FrameFault;

/* A stretch of a batch's text: a record, or the surroundings of a fault. */
typedef struct {
    uint32_t start, end;
    uint32_t at;    /* where the fault is */
    uint8_t fault;  /* a FrameFault */
    uint8_t syntax; /* for FRAME_SYNTAX, the scanner's Fault */
} Piece;

/*
 * Sets the calling thread's error, whose place counts from the start of the piece, and returns its
 * status. `path` is empty if the whole value should be the array.
 */
arrexp_stream_status fault_raise(Piece piece, const char *text, const char *path);

typedef struct {
    const ScanPath *vector;
    SplitState split;
    size_t start; /* of the record or token that has not ended yet */
    Piece fault;  /* the search stops at one, and sets all of it but `start` and `end` */

    /* These are set afresh for each search. */
    const char *text;
    size_t limit;   /* the text may be read up to here */
    bool closed;    /* it ends there, or at least the value does */
    Buffer *pieces; /* gets a Piece for each record */
} Cursor;

/* It is zeroed just after the opening bracket. */
typedef struct {
    bool any_comma;
    bool ended;
} Elements;

/* What the next token may be. */
typedef enum {
    EXPECT_VALUE,
    EXPECT_VALUE_OR_CLOSE,
    EXPECT_KEY,
    EXPECT_KEY_OR_CLOSE,
    EXPECT_COLON,
    EXPECT_COMMA_OR_CLOSE,
    EXPECT_NOTHING,
    IN_RECORDS,
    LOST, /* the syntax was wrong, and the start of another value has not been found */
} Expectation;

/* It is zeroed at the start of a value. */
typedef struct {
    Expectation expect;
    size_t depth;
    size_t on_path; /* how many of the open containers the path goes through */
    size_t steps;   /* how many steps of the path have been found */
    uint64_t index; /* the items passed in the innermost array on the path */
    bool wanted;    /* the last key is on the path, and its value has not started */
    bool failed;    /* the path has had its one fault, and is no longer followed */
    Elements elements;
} Descent;

typedef struct {
    const char *path; /* keys and indexes with dots between them; empty for the value itself */
    size_t step_count;
    bool loose;
    bool repeats; /* another value may follow directly */
    Descent now;
    bool in_object[MAX_VALUE_DEPTH]; /* for each open container */
    Buffer key;                      /* for one that has escapes */
} Envelope;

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
