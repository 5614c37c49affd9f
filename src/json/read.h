/* Builds values from JSON text that the scanner has passed. */
#ifndef JSON_READ_H
#define JSON_READ_H

#include "base/heap.h"

/*
 * The value that starts at `text`. Strings without escapes point into the text. A token that has
 * no faithful value becomes VALUE_FLAWED; when lenient, a number is its nearest double instead.
 */
Value json_read(Heap *heap, const char *text, const char *end, bool lenient);

#endif
