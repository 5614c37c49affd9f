/* Places in a file, and the stretches of text that stand at them. */
#ifndef CLI_PLACE_H
#define CLI_PLACE_H

#include <stddef.h>
#include <stdint.h>

/* Counted from 0, in code points, so that a distance is a place too. */
typedef struct {
    uint64_t line, column;
} Place;

/* Part of a file. */
typedef struct {
    const char *text;
    size_t length;
    Place place;
} Span;

static inline Place place_add(Place from, Place distance)
{
    return (Place){from.line + distance.line, distance.column + (distance.line ? 0 : from.column)};
}

/* The place after some text. */
Place place_after(Place from, const char *text, size_t length);

#endif
