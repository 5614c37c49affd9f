/* What the text of a time says, and what the readers of ISO 8601 and of patterns share. */
#ifndef OPS_TIME_READING_H
#define OPS_TIME_READING_H

#include "ops/time/calendar.h"
#include "ops/time/cursor.h"

typedef struct {
    Time local;
    bool has_offset;
    int32_t offset; /* seconds east of UTC */
    /* After a failure: what is wrong with a text that has the right form, or else NULL. */
    const char *fault;
    /* If a pattern did not match: what it needed, and where in the text. */
    const char *expected, *at;
} TimeText;

/* Takes +HH, +HHMM, +HH:MM or the like with seconds, as seconds east. Either sign will do. */
bool take_offset(Cursor *cursor, int32_t *offset);

/* Sets the local time, or else the fault if there is no such date or time of day. */
bool reading_set(TimeText *reading, const Civil *civil);

/* A date, perhaps with a time of day, which may have an offset. */
bool read_iso(const char *text, size_t length, TimeText *reading);

#endif
