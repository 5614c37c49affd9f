/* A host's constants: one object that programs share, freed when the last of them lets go. */
#ifndef PROGRAM_CONSTANTS_H
#define PROGRAM_CONSTANTS_H

#include "value/heap.h"

#include <stdatomic.h>

struct arrexp_constants {
    atomic_size_t owners;
    Value object;
    bool wide; /* it holds a wide integer */
    Heap heap;
};

typedef arrexp_constants Constants;

Constants *constants_new(const char *text, size_t length);

/* Adds an owner, who must call constants_free(). */
Constants *constants_share(Constants *constants);

void constants_free(Constants *constants);

#endif
