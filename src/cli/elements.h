/*
 * Finds where the elements of an array end, in text that arrives in pieces. It follows only quotes
 * and brackets; the library checks each element.
 */
#ifndef CLI_ELEMENTS_H
#define CLI_ELEMENTS_H

#include "cli/text.h"

typedef enum {
    BEFORE_ARRAY,
    IN_ARRAY,
    AFTER_ARRAY
} Phase;

/* A zeroed splitter is at the start of the text. */
typedef struct {
    Phase phase;
    size_t at;    /* the next byte to look at */
    size_t start; /* of the element under way */
    size_t depth;
    bool in_string;
    bool escaped;
    bool any_comma;
    const char *fault; /* what is wrong at `at`, once something is */
} Splitter;

typedef struct {
    size_t start, end;
} Element;

/* Goes on through the text, and adds an Element for each that ends. */
void splitter_advance(Splitter *splitter, const Text *text, Text *elements);

/* The same, when no more text will come. */
void splitter_finish(Splitter *splitter, const Text *text, Text *elements);

/* Returns how much of the text is done with, and counts from the end of that from now on. */
size_t splitter_release(Splitter *splitter);

#endif
