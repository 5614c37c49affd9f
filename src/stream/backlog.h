/* Copies of the results that a worker has made before its turn to pass them on. */
#ifndef STREAM_BACKLOG_H
#define STREAM_BACKLOG_H

#include "base/arena.h"
#include "base/buffer.h"

#include <arrexp/stream.h>

/* A zeroed backlog is empty and ready. */
typedef struct {
    Buffer results; /* whose records' text is still the batch's */
    Arena arena;    /* holds their values */
    size_t size;    /* of both together */
} Backlog;

/* Returns false, and adds nothing, if the value is an error or there is no room for it. */
bool backlog_add(Backlog *backlog, const arrexp_result *result);

INLINE size_t backlog_count(const Backlog *backlog)
{
    return backlog->results.length / sizeof(arrexp_result);
}

INLINE arrexp_result *backlog_at(const Backlog *backlog, size_t index)
{
    return (arrexp_result *)(void *)backlog->results.bytes + index;
}

void backlog_clear(Backlog *backlog);
void backlog_free(Backlog *backlog);

#endif
