/* A buffer grows by half each time, so appending takes amortised constant time. */
#include "base/buffer.h"

#include "base/error.h"

#include <stdlib.h>

enum {
    HEADROOM = 128
};

bool buffer_grow(Buffer *buffer, size_t extra)
{
    size_t capacity = buffer->length + buffer->length / 2 + extra + HEADROOM;
    bool sane = extra < SIZE_MAX / 4 && buffer->length < SIZE_MAX / 4;
    char *bytes = sane ? realloc(buffer->bytes, capacity) : NULL;
    if (!bytes) {
        error_out_of_memory();
        return false;
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

void buffer_free(Buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
