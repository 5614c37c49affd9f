/*
 * Notices when the totals take the least or greatest of strings that spell numbers or times, so
 * that "9.50" would be the greater of that and "120.00". It looks only at the first values of a
 * query, and pools their groups.
 */
#ifndef QUERY_TEXT_EXTREMES_H
#define QUERY_TEXT_EXTREMES_H

#include "syntax/syntax.h"
#include "value/lookalike.h"

typedef struct {
    char bytes[LONGEST_LOOKALIKE];
    size_t length; /* 0 until there is one */
} TextExtreme;

typedef struct {
    size_t looks;          /* how many more values to look at */
    const char *aggregate; /* "min" or "max" */
    TextExtreme least, greatest;
} TextExtremes;

/* It has no looks unless the list of aggregates has min or max. */
TextExtremes text_extremes_start(const char *aggregates);

/* Uses up a look. If the value's order misleads, this sets a warning as the error, and is true. */
bool text_extremes_mislead(TextExtremes *extremes, Value value, const Syntax *syntax);

#endif
