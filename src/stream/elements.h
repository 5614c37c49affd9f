/*
 * Finds where the elements of an array end. It follows only quotes and brackets; each element is
 * validated later, when it is evaluated.
 */
#ifndef STREAM_ELEMENTS_H
#define STREAM_ELEMENTS_H

#include "stream/cursor.h"

/* It is zeroed just after the opening bracket. */
typedef struct {
    bool any_comma;
    bool ended;
} Elements;

/* Goes on to the limit, to a fault, or to just after the closing bracket. */
void elements_advance(Elements *elements, Cursor *cursor);

#endif
