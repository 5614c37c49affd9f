/*
 * The strict scanner (RFC 8259, UTF-8). It checks every byte of a value and notes where the wanted
 * keys of its outermost object are. It builds nothing and allocates nothing.
 *
 * The portable path decides every case and explains failures. A SIMD path only ever answers "valid"
 * or "ask the portable path".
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
typedef const char *SimdScan(const char *text, const char *end, const Search *search);

/* How far the splitting of an array or a sequence into records has come. */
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
 * Finds where records end, in whole blocks of text, without validating it. Stores the offsets of
 * these *marks*, and returns their count. It stops when more might not fit, and before any block
 * with something that the caller must handle: a closing bracket at depth 0, a newline in a string,
 * or a backslash outside.
 *
 * In an array, the marks are the commas at depth 0. In a sequence of values, they are the brackets
 * that close to depth 0. There it also stops for a scalar at depth 0, and inside a value for an RS
 * or an opening bracket that starts a line.
 */
typedef size_t SimdSplit(SplitState *state, const char *text, size_t length,
                         size_t marks[MOST_SPLIT_MARKS]);

#if defined(__x86_64__)
SimdScan scan_avx2, scan_avx512;
SimdSplit split_avx2, split_values_avx2;
SimdSplit split_avx512, split_values_avx512;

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
    SimdScan *scan;   /* NULL on the portable path, as are the next two */
    SimdSplit *split;
    SimdSplit *split_values;
    ShapeWalk *walk;
    WindowFill *fill;
    bool has_skeletons; /* it can run json/skeleton.h */
} ScanPath;

/* The paths that this processor can run, best first. The last is portable; then comes NULL. */
const ScanPath *scan_path(size_t rank);

/* These validate a whole text. On failure they set the error and its position. */
bool scan_portable(const char *text, const char *end, const Search *search);
bool scan_expression(const char *text, const char *end, bool has_wildcards);

/* Checks that a text is one scalar. If not, returns where the fault is and stores its kind. */
const char *scan_scalar(const char *text, const char *end, bool loose, Fault *kind);

/* The same for the rest of a string. The byte at `text` stands in for the opening quote. */
const char *scan_string_rest(const char *text, const char *end, bool loose, Fault *kind);

/* Searches an array or object inside validated text. Returns how far it read. */
const char *scan_inner(SimdScan *simd, const char *text, const char *end, const Search *search);

/* The end of a value inside validated text. `simd` may be NULL. */
const char *scan_past(SimdScan *simd, const char *text, const char *end);

/* Counts the items of an array inside validated text, and returns its end. */
const char *scan_count(const ScanPath *path, const char *text, const char *end, size_t *count);

/* Validates a record, by the fastest path that can decide. `simd` may be NULL. */
INLINE bool scan_record(SimdScan *simd, const char *text, const char *end, const Search *search)
{
    const char *start = skip_space(text, end);
    if (LIKELY(simd && start < end && (*start | 0x20) == '{')) {
        const char *after = simd(start, end, search);
        if (LIKELY(after && skip_space(after, end) == end))
            return true;
    }
    return scan_portable(text, end, search);
}

/* ---- Loose data ----------------------------------------------------------------------------- */

/*
 * ARREXP_LOOSE_DATA allows NaN and Infinity, and in strings, invalid UTF-8 and lone surrogates.
 * Such a record is repaired into strict JSON and read again, so the code that builds or copies
 * values never meets them.
 */

/* As scan_portable(), but allows those things. */
bool scan_loosely(const char *text, const char *end);

/* Whether valid text has an escape that is half of a surrogate pair. */
bool has_lone_surrogate(const char *text, const char *end);

/* Appends the strict form of text that scan_loosely() accepts. False if memory runs out. */
bool loose_repair(Buffer *out, const char *text, const char *end);

#endif
