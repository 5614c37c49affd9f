/* The columns of a table, which are the keys of the first object that it shows. */
#ifndef CLI_FORMAT_HEADER_H
#define CLI_FORMAT_HEADER_H

#include "cli/format/compact.h"

typedef struct {
    Text name;    /* unescaped */
    size_t place; /* from the left */
} Column;

/* It never changes once it is made, so threads may share it. */
typedef struct {
    size_t count;
    Column *columns; /* from left to right */
    Column *sorted;  /* the same, by name */
} Header;

/* Returns false if memory runs out. Call header_free() in either case. */
bool header_make(Header *header, Compact object);
void header_free(Header *header);

/* The place of the column with a name, or the count of columns. `guess` is tried first. */
size_t header_find(const Header *header, const Text *name, size_t guess);

#endif
