/* Values to JSON text, as JSON.stringify writes it. */
#ifndef JSON_WRITE_H
#define JSON_WRITE_H

#include "value/heap.h"
#include "value/numeric.h"

/* Appends to `out`. Text longer than the heap's memory limit is that limit's error. */
bool json_write(const Heap *heap, Buffer *out, Value value);

/* The same for one string, with no limit. */
bool json_write_string(Buffer *out, const char *text, size_t length);

enum {
    LONGEST_ESCAPE = 6
};

/* Writes the escape for a quote, a backslash or a control character, and returns its end. */
char *json_write_escape(char *at, char c);

/*
 * The ARREXP_RAW for text that the scanner has passed: what json_write() would make of its value.
 * It points into the text if that needs no change. MISSING means that the value must be built after
 * all: it is a scalar, or is unusual in a way that only building handles, such as a repeated key.
 */
Value json_copy(Heap *heap, const char *text, const char *end, NumberMode numbers);

#endif
