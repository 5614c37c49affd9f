/* Holds the ways of finding records to each other, and to the scanner. */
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
 * Frames any text twice: whole with no vector code, and `piece` bytes at a time on the given path.
 * Dies if the records, the faults or their messages differ, or if the scanner disagrees about the
 * text being valid. Returns how many records there were.
 */
size_t splitters_compare(const ScanPath *path, Framing framing, const char *text, size_t length,
                         size_t piece);

#endif
