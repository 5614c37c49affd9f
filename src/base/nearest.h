/* Finds the name that a mistyped one most likely meant, among those that are offered to it. */
#ifndef BASE_NEAREST_H
#define BASE_NEAREST_H

#include <stdbool.h>
#include <stddef.h>

enum {
    NEAREST_SIZE = 48,      /* longer names get no suggestion */
    NEAREST_WORK = 1 << 18, /* cells of the edit-distance table, after which the search stops */
};

typedef struct {
    const char *typed;
    size_t typed_length;
    size_t distance; /* of the best so far; at first, one more than is acceptable */
    size_t work;
    size_t best_length; /* 0 while there is none */
    char best[NEAREST_SIZE];
} Nearest;

Nearest nearest_start(const char *typed, size_t length);

/* Considers one candidate. Returns false once further offers would be ignored. */
bool nearest_offer(Nearest *nearest, const char *name, size_t length);

/* Adds "; did you mean …?" to the error if a name was near, and says whether one was. */
bool nearest_suggest(const Nearest *nearest, const char *before, const char *after);

#endif
