/* A part of the data as the host gave it, before any value has been built from it. */
#ifndef DATA_UNBUILT_H
#define DATA_UNBUILT_H

#include "program/context.h"

#include <math.h>

typedef enum {
    FORM_TEXT,  /* the place is the first byte of JSON text that the scanner has passed */
    FORM_TREE,  /* it is a cJSON node */
    FORM_HOST,  /* it is a value that a host put together, which is checked as it is read */
    FORM_BUILT, /* it is one of the evaluator's own values, so there is nothing left to do */
} Form;

typedef struct {
    Form form;
    const void *place; /* NULL if there is no such part */
} Unbuilt;

/* The value of a part that is there. It may be flawed. An error has no place yet. */
Value unbuilt_read(Context *context, Unbuilt part);

bool unbuilt_is_array(Unbuilt part);

/* The length of an array, as a number. */
Value unbuilt_length(Context *context, Unbuilt array);

/* A host's value if it needs no more checking than this; otherwise MISSING. */
INLINE Value host_read_plain(const Value *given)
{
    if (LIKELY(given->type == ARREXP_NUMBER))
        return LIKELY(isfinite(given->as.number)) ? make_number(given->as.number) : MISSING;
    return given->type == ARREXP_BOOLEAN ? make_boolean(given->as.boolean) : MISSING;
}

#endif
