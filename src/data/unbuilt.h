/* A piece of the data in the form that the host gave it, before a value has been built from it. */
#ifndef DATA_UNBUILT_H
#define DATA_UNBUILT_H

#include "program/context.h"

#include <math.h>

typedef enum {
    FORM_TEXT,  /* the place is the first byte of JSON text that has been validated */
    FORM_TREE,  /* it is a cJSON node */
    FORM_HOST,  /* it is a value that a host put together, which is checked as it is read */
    FORM_BUILT, /* it is one of the evaluator's own values, so there is nothing left to do */
} Form;

typedef struct {
    Form form;
    const void *place; /* NULL if the data lacks it */
} Unbuilt;

/* Builds the value, which may be flawed. The caller places any error. */
Value unbuilt_read(Context *context, Unbuilt part);

bool unbuilt_is_array(Unbuilt part);

/* The length of an array, as a number. */
Value unbuilt_length(Context *context, Unbuilt array);

/* The fast path for a host's value that is a finite number or a boolean; MISSING for any other. */
INLINE Value host_read_plain(const Value *given)
{
    if (LIKELY(given->type == ARREXP_NUMBER))
        return LIKELY(isfinite(given->as.number)) ? make_number(given->as.number) : MISSING;
    return given->type == ARREXP_BOOLEAN ? make_boolean(given->as.boolean) : MISSING;
}

#endif
