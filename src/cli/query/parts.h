/*
 * The expressions of a run that has several. They are compiled as one rule set, so that a record is
 * read once for all of them. The rules of --rules come first, or else the main expression, and then
 * those of --where and --group-by.
 */
#ifndef CLI_QUERY_PARTS_H
#define CLI_QUERY_PARTS_H

#include "cli/text.h"

#include <arrexp/stream.h>

/* Some bytes of the parts' `strings`, with a NUL after them. */
typedef struct {
    size_t start, length;
} Slice;

typedef struct {
    Slice name;         /* for the library */
    Slice source;       /* what is compiled */
    const char *option; /* the one that gave it, such as "--where"; else NULL */

    /* The rest is set only for a rule. */
    Slice key;                        /* its name as a JSON string */
    size_t name_offset, value_offset; /* in the file */
    arrexp_place place;               /* of its name */
    bool quoted;                      /* its source is the contents of a JSON string */
} Part;

/* Zeroed parts are empty and ready. They are empty in a run that has only the main expression. */
typedef struct {
    Text list;
    Text strings;
    size_t rule_count;
    size_t where, group; /* one more than the index of each; 0 if it was not given */
} Parts;

static inline size_t parts_count(const Parts *parts)
{
    return parts->list.length / sizeof(Part);
}

static inline const Part *parts_at(const Parts *parts, size_t index)
{
    return (const Part *)(const void *)parts->list.bytes + index;
}

static inline const char *parts_string(const Parts *parts, Slice slice)
{
    return parts->strings.bytes + slice.start;
}

/* Whether memory ran out while they were being added. */
static inline bool parts_failed(const Parts *parts)
{
    return parts->list.failed || parts->strings.failed;
}

/* Makes a slice of what has been added to the strings since they had the length `start`. */
Slice parts_end_slice(Parts *parts, size_t start);

/* Adds an option's expression, or with no option the main one. Returns the new count of parts. */
size_t parts_add(Parts *parts, const char *option, const char *source, size_t length);

/* Adds "rule 'NAME'" or the option, to say in a message which part is meant. */
void parts_add_label(Text *text, const Parts *parts, size_t index);

void parts_free(Parts *parts);

#endif
