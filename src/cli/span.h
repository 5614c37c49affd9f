/* A piece of a file, and where in the file it starts. */
#ifndef CLI_SPAN_H
#define CLI_SPAN_H

#include <arrexp/stream.h>

typedef struct {
    const char *text;
    size_t length;
    arrexp_place place;
} Span;

#endif
