/* Finding where the elements of an array or the values of a sequence end, by vector. */
#ifndef JSON_SPLIT_H
#define JSON_SPLIT_H

#include <stdbool.h>
#include <stddef.h>

/* Where a search stands. */
typedef struct {
    size_t at;    /* the next byte to look at */
    size_t depth; /* brackets that are open inside the current element or value */
    bool in_string;
    bool escaped; /* the byte at `at` follows a backslash in a string */
} SplitState;

enum {
    RECORD_SEPARATOR = 0x1E, /* RS, which RFC 7464 puts before each value */
    SPLIT_BLOCK = 64,
    MOST_SPLIT_MARKS = 1280
};

/*
 * Goes through whole blocks of text without validating it, stores the offsets of its marks, and
 * returns how many there were. It stops when they might not fit, and before any block that holds
 * what the caller must judge: a closing bracket at depth 0, a newline in a string, or a backslash
 * outside.
 *
 * In an array, the marks are the commas at depth 0. In a sequence of values, they are the brackets
 * that close to depth 0. There it also stops for a scalar at depth 0, and inside a value for an RS
 * or an opening bracket that starts a line.
 */
typedef size_t VectorSplit(SplitState *state, const char *text, size_t length,
                           size_t marks[MOST_SPLIT_MARKS]);

#if defined(__x86_64__)
VectorSplit split_avx2, split_values_avx2;
VectorSplit split_avx512, split_values_avx512;
#endif

#endif
