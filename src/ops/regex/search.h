/* Finds the matches of a regex in a text, one after another, with their groups. */
#ifndef OPS_REGEX_SEARCH_H
#define OPS_REGEX_SEARCH_H

#include "ops/regex/regex.h"

/* The bound of a group that took no part in the match. */
#define UNSET_BOUND UINT32_MAX

typedef enum {
    SEARCH_FAILED, /* the error is set */
    SEARCH_MISSED,
    SEARCH_FOUND,
} SearchResult;

/* Working memory, which is reused from one search to the next. A zeroed one is ready. */
typedef struct {
    Buffer bounds, choices, memo;
} SearchSpace;

typedef struct {
    const Regex *regex;
    Value text;
    Heap *heap;
    SearchSpace *space;
    uint32_t *bounds;    /* the start and the end of each group in the last match */
    uint32_t start;      /* where the next attempt starts; past the text's end if there is none */
    size_t most_choices; /* how many choice points the memory limit has counted */
    uint64_t first_word; /* the first word of the memo that has not been dropped */
    size_t word_count;
} RegexSearch;

/* The search is charged to the heap, but allocates nothing on it. */
bool search_begin(RegexSearch *search, const Regex *regex, Value text, Heap *heap,
                  SearchSpace *space);

/* Finds the next match, as JavaScript's matchAll() would. Finding them all takes linear time. */
SearchResult search_next(RegexSearch *search);

/* Frees a space's memory if an unusual search has made it large. */
void search_space_trim(SearchSpace *space);

/* Frees what a SearchSpace holds. It has the type that a context's cache needs. */
void search_space_free(void *contents);

#endif
