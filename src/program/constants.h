/* A host's constants: one immutable object that programs share, with a reference count. */
#ifndef PROGRAM_CONSTANTS_H
#define PROGRAM_CONSTANTS_H

#include "value/heap.h"

#include <stdatomic.h>

struct arrexp_constants {
    atomic_size_t owners;
    Value object;
    bool has_int64;
    Heap heap;
};

typedef arrexp_constants Constants;

Constants *constants_new(const char *text, size_t length);

/* Takes a reference, which constants_free() gives up. */
Constants *constants_share(Constants *constants);

void constants_free(Constants *constants);

#endif
