/* Checks a stream that reads ahead against one that gives each record to the portable scanner. */
#ifndef SUPPORT_LOOKAHEAD_H
#define SUPPORT_LOOKAHEAD_H

#include "support/text.h"
#include "json/scan.h"

#include <arrexp/stream.h>

typedef struct {
    const ScanPath *path;
    const char *select, *where; /* `where` may be NULL */
    arrexp_options options;
    arrexp_framing framing;
    size_t threads; /* with more than one, warnings and printed text are not compared */
    size_t piece;   /* how many bytes are fed at a time; 0 for all of them */
    size_t most;    /* results before the host ends the stream; 0 for no limit */
} StreamTrial;

/*
 * Dies unless both streams give the same results, errors, warnings and printed text, in the same
 * order and places. Returns the fraction of the results with which a block helped.
 */
double lookahead_compare(const StreamTrial *trial, const Text *text);

#endif
