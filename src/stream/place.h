/* Counting lines and columns. Since they count from 0, a distance is a place too. */
#ifndef STREAM_PLACE_H
#define STREAM_PLACE_H

#include <arrexp/stream.h>

static inline arrexp_place place_add(arrexp_place from, arrexp_place distance)
{
    return (arrexp_place){from.line + distance.line,
                          distance.column + (distance.line ? 0 : from.column)};
}

/* The distance from the start of a text to its end. */
arrexp_place place_across(const char *text, size_t length);

#endif
