/* Holds the vector scanners to the portable one. */
#ifndef SUPPORT_SCANNERS_H
#define SUPPORT_SCANNERS_H

#include "json/scan.h"

/* The keys that the scanners look for; NULL after the last. */
extern const char *const scanned_keys[];

typedef struct {
    bool valid;    /* by the portable scanner */
    bool declined; /* a vector scanner left a valid array or object to the portable one */
} Scan;

/*
 * Narrows the comparison to one path: "avx2", "avx512", or "portable" for no vector scanner at all.
 * Returns false if this processor cannot run it. Until then, all that it can run are compared.
 */
bool scanners_choose(const char *name);

/* Counts through the paths that are compared; NULL past the last. */
const ScanPath *scanners_path(size_t index);

/* Dies if a vector scanner passes invalid text or finds a key in another place. */
Scan scanners_compare(const char *text, size_t length);

#endif
