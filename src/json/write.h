/* Values to JSON text, as JSON.stringify writes it. */
#ifndef JSON_WRITE_H
#define JSON_WRITE_H

#include "base/heap.h"

/* Appends to `out`. Text longer than the heap's memory limit is that limit's error. */
bool json_write(const Heap *heap, Buffer *out, Value value);

/* The same for one string, with no limit. */
bool json_write_string(Buffer *out, const char *text, size_t length);

#endif
