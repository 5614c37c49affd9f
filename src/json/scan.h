/*
 * The strict scanner (RFC 8259, UTF-8). It checks every byte of a value and notes where the wanted
 * keys of its outermost object are. It builds nothing and allocates nothing.
 *
 * The portable path decides every case and explains failures. A vector path only ever answers
 * "valid" or "ask the portable path".
 */
#ifndef JSON_SCAN_H
#define JSON_SCAN_H

#include "base/buffer.h"
#include "json/diagnose.h"
#include "json/shapes.h"
#include "json/token.h"
#include "json/wanted.h"

/*
 * Scans the array or object at `text` and returns its end. NULL means that it is invalid, nested
 * over 63 deep, or has an escape in a key that might be wanted.
 */
typedef const char *VectorScan(const char *text, const char *end, const Search *search);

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
VectorScan scan_avx2, scan_avx512;
VectorSplit split_avx2, split_values_avx2;
VectorSplit split_avx512, split_values_avx512;

/*
 * Tables for byte shuffles. A white-space byte, looked up in the first by its low four bits, finds
 * itself. The second gives the bit of Wanted's `initials` for a byte's high four bits.
 */
static const char spaces_by_low_bits[16] = {' ', ['\t'] = '\t', ['\n'] = '\n', ['\r'] = '\r'};
static const uint8_t bit_by_high_bits[16] = {1, 2, 4, 8, 16, 32, 64, 128,
                                             1, 2, 4, 8, 16, 32, 64, 128};
#endif

/* The functions for one kind of processor. */
typedef struct {
    const char *name; /* "avx512", "avx2" or "portable" */
    VectorScan *scan; /* NULL on the portable path, as are the next two */
    VectorSplit *split;
    VectorSplit *split_values;
    ShapeWalk *walk;
    WindowFill *fill;
} ScanPath;

/* The paths that this processor can run, best first. The last is portable; then comes NULL. */
const ScanPath *scan_path(size_t rank);

/* Each checks a whole text, and sets the error and its place. */
bool scan_portable(const char *text, const char *end, const Search *search);
bool scan_expression(const char *text, const char *end, bool has_wildcards);

/* Checks a record, allowing what json/loose.h can mend. Sets the error and its place. */
bool scan_loosely(const char *text, const char *end);

/* Checks that a text is one scalar. Returns the place of a fault and stores its kind; or NULL. */
const char *scan_scalar(const char *text, const char *end, bool loose, Fault *kind);

/* Searches an array or object inside text that has passed. Returns how far it read. */
const char *scan_inner(VectorScan *vector, const char *text, const char *end, const Search *search);

/* The end of a value inside text that has passed. `vector` may be NULL. */
const char *scan_past(VectorScan *vector, const char *text, const char *end);

/* Counts the items of an array inside text that has passed, and returns its end. */
const char *scan_count(const ScanPath *path, const char *text, const char *end, size_t *count);

/* Checks a record. `vector` may be NULL. */
INLINE bool scan_record(VectorScan *vector, const char *text, const char *end, const Search *search)
{
    const char *start = skip_space(text, end);
    if (LIKELY(vector && start < end && (*start | 0x20) == '{')) {
        const char *after = vector(start, end, search);
        if (LIKELY(after && skip_space(after, end) == end))
            return true;
    }
    return scan_portable(text, end, search);
}

/* ---- Loose data ----------------------------------------------------------------------------- */

/*
 * What ARREXP_LOOSE_DATA allows in data: NaN and Infinity, and in strings, bytes that are not UTF-8
 * and halves of surrogate pairs. Such a record is mended into strict JSON and read again, so no
 * code that builds or copies values knows of these.
 */

/* Whether text that the scanner has passed has an escape that is half of a surrogate pair. */
bool has_half_pair(const char *text, const char *end);

/* Appends the strict form of text that scan_loosely() has passed. False if memory runs out. */
bool loose_mend(Buffer *out, const char *text, const char *end);

#endif
