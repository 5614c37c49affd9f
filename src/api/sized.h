/* Reads the public structures that start with their own `size`, and so can grow. */
#ifndef API_SIZED_H
#define API_SIZED_H

#include "base/hints.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name;
    size_t size;  /* in this release */
    size_t least; /* up to the end of the last field that its first release had */
} SizedType;

#define SIZED_TYPE(type, last_of_first_release)                                              \
    {                                                                                        \
#type, sizeof(type),                                                                 \
            offsetof(type, last_of_first_release) + sizeof((type *)0)->last_of_first_release \
    }

/* The caller's structure may be from an earlier release, and shorter; or later, and longer. */
bool sized_copy(const SizedType *type, void *copy, const void *given);

/* Sets the build error for a problem in a structure, and returns false. */
COLD bool sized_refuse(const SizedType *type, const char *problem);

#endif
