/*
 * Finds where the values of a sequence end. It follows only quotes and brackets; each value is
 * validated later, when it is evaluated.
 *
 * A value that was cut off must not swallow those after it. So a value also ends at an RS, and
 * before a line that starts with an opening bracket where JSON allows none.
 */
#ifndef STREAM_SEQUENCE_H
#define STREAM_SEQUENCE_H

#include "stream/cursor.h"

/* Goes on to the limit, or to a fault. */
void sequence_advance(Cursor *cursor);

#endif
