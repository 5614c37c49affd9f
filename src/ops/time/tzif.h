/* A zone's history, from a file in the TZif format of RFC 8536. */
#ifndef OPS_TIME_TZIF_H
#define OPS_TIME_TZIF_H

#include "ops/time/rule.h"

/* It never changes, and is one block from malloc(). */
typedef struct History History;

/*
 * Trusts nothing in the bytes, and takes at most three times their size. Returns NULL with errno
 * set to ENOMEM, or else to EINVAL for a file that is damaged or that counts leap seconds.
 */
History *tzif_read(const char *bytes, size_t length);

/* The period in force, so many seconds after 1970. */
const Period *history_period(const History *history, int64_t seconds);

#endif
