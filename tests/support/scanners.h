/* Checks the SIMD scanners against the portable one. */
#ifndef SUPPORT_SCANNERS_H
#define SUPPORT_SCANNERS_H

#include "json/scan.h"

/* The keys that the scanners look for; NULL after the last. */
extern const char *const scanned_keys[];

typedef struct {
    bool valid;    /* by the portable scanner */
    bool declined; /* a SIMD scanner left a valid array or object to the portable one */
} Scan;

/*
 * Limits the comparison to one scanner: "avx2", "avx512", or "portable" for no SIMD at all. Returns
 * false if this processor cannot run it. By default, all that it can run are compared.
 */
bool scanners_choose(const char *name);

/* Returns one of the scanners that are compared, or NULL past the last. */
const ScanPath *scanners_path(size_t index);

/* Dies if a SIMD scanner accepts invalid text or finds a key in another place. */
Scan scanners_compare(const char *text, size_t length);

#endif
