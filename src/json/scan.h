/*
 * The strict scanner (RFC 8259, UTF-8). It checks every byte of a value and notes where the wanted
 * keys of its outermost object are. It builds nothing and allocates nothing.
 *
 * The portable path decides every case and explains failures. A vector path only ever answers
 * "valid" or "ask the portable path".
 */
#ifndef JSON_SCAN_H
#define JSON_SCAN_H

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

/* Their shuffle tables: white space finds itself in the first; the second decodes `initials`. */
static const char spaces_by_low_bits[16] = {' ', ['\t'] = '\t', ['\n'] = '\n', ['\r'] = '\r'};
static const uint8_t bit_by_high_bits[16] = {1, 2, 4, 8, 16, 32, 64, 128,
                                             1, 2, 4, 8, 16, 32, 64, 128};
#endif

/* The vector paths that this processor can run, best first; NULL after the last. */
VectorScan *scan_vector_path(size_t rank);

/* Checks a whole text, which is an expression if `search` is NULL. Sets the error and its place. */
bool scan_portable(const char *text, const char *end, const Search *search);

/* Searches an array or object inside text that has passed. Returns how far it read. */
const char *scan_inner(VectorScan *vector, const char *text, const char *end, const Search *search);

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
