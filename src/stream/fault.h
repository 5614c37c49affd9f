/* What a stream finds wrong with the text between its records. */
#ifndef STREAM_FAULT_H
#define STREAM_FAULT_H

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

#endif
