/*
 * An input is a byte of flags, a regex, and then perhaps a tab and a text. The DFA must agree with
 * the search, and the memo that a search keeps from one match to the next must change nothing.
 */
#include "fuzz/target.h"
#include "ops/regex/dfa.h"
#include "ops/regex/search.h"
#include "support/text.h"

#include <stdlib.h>

static const Budget budget = {100000, 4 << 20};

static bool is_boundary(Value text, uint32_t at)
{
    return at == text.length || (at < text.length && !utf8_continues(text.as.string[at]));
}

static void check_bounds(const RegexSearch *search)
{
    const uint32_t *bounds = search->bounds;
    for (size_t i = 0; i < 2 * (size_t)search->regex->group_count; i += 2) {
        if (i && bounds[i] == UNSET_BOUND && bounds[i + 1] == UNSET_BOUND)
            continue;
        if (bounds[i] < bounds[0] || bounds[i] > bounds[i + 1] || bounds[i + 1] > bounds[1] ||
            !is_boundary(search->text, bounds[i]) || !is_boundary(search->text, bounds[i + 1]))
            die("group %zu is not a part of the match", i / 2);
    }
}

/* Finds the next match, and again with a search that has no memo. */
static SearchResult next_twice(RegexSearch *search, SearchSpace *space)
{
    const Regex *regex = search->regex;
    RegexSearch fresh;
    if (!search_begin(&fresh, regex, search->text, search->heap, space))
        return SEARCH_FAILED;
    fresh.start = search->start;
    SearchResult expected = search_next(&fresh);
    SearchResult result = search_next(search);
    if (result == SEARCH_FAILED || expected == SEARCH_FAILED)
        return SEARCH_FAILED;
    size_t size = sizeof(uint32_t[2]) * regex->group_count;
    if (result != expected || memcmp(fresh.bounds, search->bounds, size) != 0)
        die("a search with notes differs from one without");
    return result;
}

/* Returns the result for the first match. */
static SearchResult search_all(const Regex *regex, Value text, bool valid)
{
    Heap heap = {.left = budget};
    SearchSpace spaces[2] = {0};
    RegexSearch search;
    SearchResult first = SEARCH_FAILED;
    if (search_begin(&search, regex, text, &heap, &spaces[0]))
        first = next_twice(&search, &spaces[1]);
    for (SearchResult next = first; next == SEARCH_FOUND; next = next_twice(&search, &spaces[1])) {
        if (valid)
            check_bounds(&search);
    }
    search_space_free(&spaces[0]);
    search_space_free(&spaces[1]);
    return first;
}

/* Only a host can pass text that is not UTF-8. Its answers are arbitrary, but must be safe. */
static void match(Heap *heap, const Regex *regex, Value text)
{
    bool valid = utf8_valid_prefix(text.as.string, text.length) == text.length;
    SearchResult result = search_all(regex, text, valid);
    const Dfa *dfa;
    if (!dfa_build(heap, regex, &dfa) || !dfa)
        return;
    uint64_t steps = budget.steps;
    DfaAnswer answer = dfa_run(dfa, text, &steps);
    if (steps > budget.steps)
        die("the automaton passed its budget");
    if (valid && answer != DFA_UNDECIDED && result != SEARCH_FAILED &&
        (answer == DFA_YES) != (result == SEARCH_FOUND))
        die("the automaton and the search differ");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size == 0)
        return 0;
    const char *start = (const char *)bytes + 1;
    const char *tab = memchr(start, '\t', size - 1);
    size_t length = tab ? (size_t)(tab - start) : size - 1;
    size_t text_length = tab ? size - length - 2 : 0;
    char *source = exact_copy(start, length);
    char *text = exact_copy(start + size - 1 - text_length, text_length);
    Heap heap = {.left = budget};
    RegexFault fault;
    unsigned flags = bytes[0] & (IGNORE_CASE | MULTILINE | DOT_ALL);
    const Regex *regex = regex_compile(&heap, make_string(source, length), flags, &fault);
    if (regex)
        match(&heap, regex, make_string(text, text_length));
    else if (fault.what && (fault.length == 0 || fault.offset + fault.length > length))
        die("the fault is not in the pattern");
    heap_free(&heap);
    free(source);
    free(text);
    return 0;
}
