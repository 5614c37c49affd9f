/*
 * The strict scanner (RFC 8259, UTF-8). It checks every byte of a value and notes where the wanted
 * keys of its outermost object are. It builds nothing and allocates nothing.
 *
 * The portable path decides every case and explains failures. A vector path only ever answers
 * "valid" or "ask the portable path".
 */
#ifndef JSON_SCAN_H
#define JSON_SCAN_H

#include "json/diagnose.h"
#include "json/shapes.h"
#include "json/split.h"
#include "json/token.h"
#include "json/wanted.h"

/*
 * Scans the array or object at `text` and returns its end. NULL means that it is invalid, nested
 * over 63 deep, or has an escape in a key that might be wanted.
 */
typedef const char *VectorScan(const char *text, const char *end, const Search *search);

#if defined(__x86_64__)
VectorScan scan_avx2;
VectorScan scan_avx512;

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

#endif
