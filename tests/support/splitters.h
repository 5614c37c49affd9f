/* Checks the ways of splitting a text into records against each other, and against the scanner. */
#ifndef SUPPORT_SPLITTERS_H
#define SUPPORT_SPLITTERS_H

#include "json/scan.h"

#include <arrexp/stream.h>

typedef struct {
    const char *path;
    arrexp_framing framing;
    bool loose;
} Framing;

/*
 * Splits any text twice: whole without SIMD, and `piece` bytes at a time with the given scanner.
 * Dies if the records, the errors or their messages differ, or if the scanner disagrees about
 * whether the text is valid. Returns the number of records.
 */
size_t splitters_compare(const ScanPath *path, Framing framing, const char *text, size_t length,
                         size_t piece);

#endif
