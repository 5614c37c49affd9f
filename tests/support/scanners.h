/* Holds every vector scanner that this processor can run to the portable one. */
#ifndef SUPPORT_SCANNERS_H
#define SUPPORT_SCANNERS_H

#include <stdbool.h>
#include <stddef.h>

/* The keys that the scanners look for; NULL after the last. */
extern const char *const scanned_keys[];

typedef struct {
    bool valid;    /* by the portable scanner */
    bool declined; /* a vector scanner left a valid array or object to the portable one */
} Scan;

/* Dies if a vector scanner passes invalid text or finds a key in another place. */
Scan scanners_compare(const char *text, size_t length);

#endif
