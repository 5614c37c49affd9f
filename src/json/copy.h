/* Turning an array or object of the data into output, without building it. */
#ifndef JSON_COPY_H
#define JSON_COPY_H

#include "value/heap.h"
#include "value/numeric.h"

/*
 * The ARREXP_RAW for text that the scanner has passed: what json_write() would make of its value.
 * It points into the text if that needs no change. MISSING means that the value must be built after
 * all: it is a scalar, or is unusual in a way that only building handles, such as a repeated key.
 */
Value json_copy(Heap *heap, const char *text, const char *end, NumberMode numbers);

#endif
