/* Finding a pattern's matches in a text, one after another, with their groups. */
#ifndef OPS_REGEX_SEARCH_H
#define OPS_REGEX_SEARCH_H

#include "ops/regex/regex.h"

/* The bound of a group that took no part in the match. */
#define UNSET UINT32_MAX

typedef enum {
    SEARCH_FAILED, /* the error is set */
    SEARCH_MISSED,
    SEARCH_FOUND,
} SearchResult;

/* Memory that one search after another can use. A zeroed one is ready. */
typedef struct {
    Buffer bounds, choices, notes;
} SearchSpace;

typedef struct {
    const Pattern *pattern;
    Value text;
    Heap *heap;
    SearchSpace *space;
    uint32_t *bounds;    /* of each group in the last match: where it starts, and where it ends */
    uint32_t start;      /* of the next attempt; past the text's length when there is none */
    size_t most_choices; /* that have been paid for */
    uint64_t first_word; /* of the notes that are kept; those before it are behind `start` */
    size_t word_count;
} PatternSearch;

/* The heap pays for the search, but nothing is put on it. */
bool search_begin(PatternSearch *search, const Pattern *pattern, Value text, Heap *heap,
                  SearchSpace *space);

/* Finds the next match, as JavaScript's matchAll() would. All the calls together are linear. */
SearchResult search_next(PatternSearch *search);

/* The text of a group in the last match, or null. */
INLINE Value search_group(const PatternSearch *search, size_t group)
{
    assert(group < search->pattern->group_count);
    uint32_t start = search->bounds[2 * group];
    if (start == UNSET)
        return NULL_VALUE;
    return make_string(search->text.as.string + start, search->bounds[2 * group + 1] - start);
}

/* Each of these takes a search that has just begun, and gives an operator's result or FAILURE. */
Value search_capture(PatternSearch *search);
Value search_find_all(PatternSearch *search);
Value search_split(PatternSearch *search);

/* In the replacement, which must have been checked, \0 to \9 are groups and \\ is a backslash. */
Value search_replace(PatternSearch *search, Value replacement);

/* The offset of the next backslash, or the text's length. */
static inline uint32_t find_backslash(Value text, uint32_t from)
{
    while (from < text.length && text.as.string[from] != '\\')
        from++;
    return from;
}

/* Frees a space's memory if an unusual search has made it large. */
void search_space_trim(SearchSpace *space);
void search_space_free(SearchSpace *space);

#endif
