/* JSON output, as JSON.stringify() writes it: from a value, or straight from the data's text. */
#ifndef JSON_WRITE_H
#define JSON_WRITE_H

#include "value/heap.h"
#include "value/numeric.h"

/* Appends to `out`. Text longer than the heap's memory limit is that limit's error. */
bool json_write(const Heap *heap, Buffer *out, Value value);

/* Appends one string, with no limit. */
bool json_write_string(Buffer *out, const char *text, size_t length);

/*
 * Turns a validated array or object into an ARREXP_RAW, with the text that json_write() would give
 * for its value. The result points into the text if that needs no change. MISSING means that the
 * value must be built after all: it is a scalar, or is unusual in a way that only building handles,
 * such as a repeated key.
 */
Value json_copy(Heap *heap, const char *text, const char *end, NumberMode numbers);

#endif
