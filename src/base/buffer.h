/* A growable array of bytes, from malloc(). A zeroed buffer is empty and ready. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/bytes.h"

typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} Buffer;

/* The slow path of buffer_reserve(). Every function here sets the error if memory runs out. */
bool buffer_grow(Buffer *buffer, size_t extra);
void buffer_free(Buffer *buffer);

/* Makes room for `extra` bytes, and a NUL, after the end. Returns the end. */
INLINE char *buffer_reserve(Buffer *buffer, size_t extra)
{
    if (UNLIKELY(extra >= buffer->capacity - buffer->length) && !buffer_grow(buffer, extra))
        return NULL;
    return buffer->bytes + buffer->length;
}

INLINE bool buffer_append(Buffer *buffer, const void *bytes, size_t length)
{
    char *end = buffer_reserve(buffer, length);
    if (!end)
        return false;
    bytes_copy(end, bytes, length);
    buffer->length += length;
    return true;
}

/* The contents with a NUL after them. */
INLINE char *buffer_text(Buffer *buffer)
{
    char *end = buffer_reserve(buffer, 0);
    if (!end)
        return NULL;
    *end = '\0';
    return buffer->bytes;
}

#endif
