/* Scalars as the keys of a hash index. Scalars that are equal have the same key. */
#ifndef VALUE_LABEL_H
#define VALUE_LABEL_H

#include "value/numeric.h"

#include <math.h>

/* The bytes that stand for a scalar which is not a string. */
typedef struct {
    char bytes[sizeof(uint64_t) + 1];
} LabelRoom;

/* A scalar's key, which has its JSON type and points to the string's text or into `room`. */
INLINE Value label_key(Value label, LabelRoom *room)
{
    if (label.type == ARREXP_STRING)
        return label;
    if (!is_number(label)) {
        room->bytes[0] = (char)(label.type == ARREXP_BOOLEAN && label.as.boolean);
        return make_view(label.type, room, 1);
    }
    if (LIKELY(!is_wide(label) && fabs(label.as.number) <= EXACT_LIMIT))
        label = make_number(label.as.number == 0 ? 0 : label.as.number); /* -0 becomes 0 */
    else
        label = number_widen(label);
    memcpy(room->bytes, &label.as, sizeof(uint64_t));
    room->bytes[sizeof(uint64_t)] = (char)label.length; /* a wide integer's sign */
    return make_view(ARREXP_NUMBER, room, sizeof(uint64_t) + is_wide(label));
}

#endif
