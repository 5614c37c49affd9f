/*
 * Finds where records begin and end, in every framing but plain lines: the values of a sequence,
 * the elements of an array, or the elements of the array at a path such as "hits.hits".
 *
 * The text arrives in chunks, and the splitter resumes where it left off. What it finds never
 * depends on where the chunks end, and nor does the excerpt that it gives with a fault.
 *
 * Only one thread can split, so it does as little as it can. Inside a record it follows only quotes
 * and brackets, and leaves validation to the worker that evaluates the record.
 */
#ifndef STREAM_SPLITTER_H
#define STREAM_SPLITTER_H

#include "base/bounds.h"
#include "base/buffer.h"
#include "json/scan.h"

#include <arrexp/stream.h>

/*
 * What is wrong with the text between records. Errors are thread-local and must be reported in the
 * order of the text, so the thread that reads only notes a fault, and it is raised later.
 */
typedef enum {
    FRAME_OK,
    FRAME_MEMORY,
    FRAME_RECORD_SIZE,
    FRAME_EMPTY_TEXT,
    FRAME_NO_ARRAY,  /* the path leads to nothing */
    FRAME_NOT_ARRAY, /* the path leads to a value of another type */
    FRAME_REPEATED_KEY,
    FRAME_UNCLOSED_ARRAY,
    FRAME_UNENDED_SCALAR, /* among RS separators, a number or literal has no white space after it */
    FRAME_SYNTAX,
} FrameFault;

/* A range of a batch's text: a record, or the excerpt around a fault. */
typedef struct {
    uint32_t start, end;
    uint32_t at;    /* where the fault is */
    uint8_t fault;  /* a FrameFault */
    uint8_t syntax; /* for FRAME_SYNTAX, the scanner's Fault */
} RecordSpan;

/*
 * Sets the calling thread's error, whose position counts from the start of the span, and returns
 * the stream's status. `path` is empty if the whole value should be the array.
 */
arrexp_stream_status frame_fault_raise(RecordSpan span, const char *text, const char *path);

/* How far the splitter has come. */
typedef struct {
    const ScanPath *simd;
    SplitState split;
    size_t start;     /* of the record or token that has not ended yet */
    bool seen_rs;     /* an RS has come between the values of a sequence */
    RecordSpan fault; /* splitting stops at a fault; its `start` and `end` are set later */

    /* Each call of splitter_advance() sets these. */
    const char *text;
    size_t limit;  /* the text may be read up to here */
    bool closed;   /* the text, or at least the current value, ends at the limit */
    Buffer *spans; /* receives a RecordSpan for each record */
} SplitCursor;

/* Progress through the array of records. It starts zeroed, just after the opening bracket. */
typedef struct {
    bool any_comma;
    bool ended;
} ElementState;

/* What the next token may be. */
typedef enum {
    EXPECT_VALUE,
    EXPECT_VALUE_OR_CLOSE,
    EXPECT_KEY,
    EXPECT_KEY_OR_CLOSE,
    EXPECT_COLON,
    EXPECT_COMMA_OR_CLOSE,
    EXPECT_NOTHING,
    IN_RECORDS, /* inside the array of records */
    LOST,       /* after a syntax error, until another value starts */
} Expectation;

/* Progress through one top-level value. It starts zeroed. */
typedef struct {
    Expectation expect;
    size_t depth;
    size_t on_path; /* how many of the open containers the path goes through */
    size_t found;   /* how many segments of the path have been found */
    uint64_t index; /* items seen so far in the innermost array on the path */
    bool wanted;    /* the last key is on the path, and its value has not started */
    bool failed;    /* a fault of the path has been reported, so it is no longer followed */
    bool continued; /* the token is the rest of a long string, whose start has been discarded */
    ElementState elements;
} FinderState;

/* Follows a path to the array of records, and validates the JSON around that array. */
typedef struct {
    const char *path; /* keys and indexes with dots between them; empty for the value itself */
    size_t segment_count;
    size_t longest_kept; /* a longer string cannot be a key of the path, so it is taken in pieces */
    bool loose;
    bool repeats; /* another value may follow directly */
    FinderState now;
    bool in_object[MAX_VALUE_DEPTH]; /* for each open container */
    Buffer key;                      /* room to unescape a key */
} ArrayFinder;

typedef struct {
    arrexp_framing framing;
    SplitCursor cursor;
    ArrayFinder finder; /* its `path` is NULL if each value of a sequence is itself a record */
} Splitter;

/* The path, which may be NULL only for a sequence, must outlive the splitter. */
void splitter_init(Splitter *splitter, arrexp_framing framing, const char *path, bool loose);
void splitter_free(Splitter *splitter);

/*
 * Scans the new part of the text; `last` says that no more will come. Appends a RecordSpan for each
 * record, and for each fault that spoils only one of several values. Returns the fault that ends
 * the stream, if there is one.
 */
RecordSpan splitter_advance(Splitter *splitter, const Buffer *text, bool last, Buffer *spans);

/* Returns how many leading bytes are no longer needed. The next text must start after them. */
size_t splitter_release(Splitter *splitter);

#endif
