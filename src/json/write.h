/* Values to JSON text, as JSON.stringify writes it. */
#ifndef JSON_WRITE_H
#define JSON_WRITE_H

#include "value/heap.h"

/* Appends to `out`. Text longer than the heap's memory limit is that limit's error. */
bool json_write(const Heap *heap, Buffer *out, Value value);

/* The same for one string, with no limit. */
bool json_write_string(Buffer *out, const char *text, size_t length);

enum {
    LONGEST_ESCAPE = 6
};

/* Writes the escape for a quote, a backslash or a control character, and returns its end. */
char *json_write_escape(char *at, char c);

#endif
