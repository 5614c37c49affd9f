#include "ops/pattern/replacement.h"

#include "compile/warn.h"
#include "runtime/eval.h"

/* The offset of the next backslash, or the text's length. */
static uint32_t find_backslash(Value text, uint32_t from)
{
    while (from < text.length && text.as.string[from] != '\\')
        from++;
    return from;
}

static COLD bool refuse_escape(Context *context, const Node *argument, Value replacement,
                               int escape, uint32_t group_count)
{
    fail_argument(context, argument, "a valid replacement", replacement);
    if (context->quiet)
        return false;
    if (!is_digit((char)escape))
        error_append("; after a backslash comes a group's number or another backslash");
    else if (group_count == 1)
        error_append("; the pattern has no groups, and the whole match is \\0");
    else
        error_append("; the pattern has no group %c; its last is %u", escape,
                     (unsigned)group_count - 1);
    return false;
}

bool replacement_check(Context *context, const Node *argument, Value replacement,
                       uint32_t group_count)
{
    if (!spend(context, argument, replacement.length))
        return false;
    for (uint32_t at = 0; (at = find_backslash(replacement, at)) < replacement.length; at += 2) {
        int escape = at + 1 < replacement.length ? (unsigned char)replacement.as.string[at + 1] : 0;
        if (escape != '\\' && !(is_digit((char)escape) && (uint32_t)(escape - '0') < group_count))
            return refuse_escape(context, argument, replacement, escape, group_count);
    }
    return true;
}

/* Whether JavaScript would take a part of the text for the match or for one of its groups. */
static bool has_dollar_group(Value text, uint32_t group_count)
{
    for (uint32_t at = 1; at < text.length; at++) {
        char next = text.as.string[at];
        bool is_group = next != '0' && is_digit(next) && (uint32_t)(next - '0') < group_count;
        if (text.as.string[at - 1] == '$' && (is_group || next == '&'))
            return true;
    }
    return false;
}

bool replacement_warn(Compiler *compiler, const Node *argument, uint32_t group_count)
{
    const Origin *origin = argument->origin;
    Value written = NULL_VALUE;
    if (origin_is_wildcard(origin))
        written = make_string(origin->label, strlen(origin->label));
    else if (!origin->row && is_constant(argument))
        written = argument->constant;
    if (written.type != ARREXP_STRING || find_backslash(written, 0) < written.length ||
        !has_dollar_group(written, group_count))
        return true;
    return warn_at(compiler, origin,
                   "a $ names no group in a replacement; write \\\\1 for the first group, or \\\\0 "
                   "for the match");
}

/* The result grows on the heap's scratch stack, above `base`. */
static bool add(Heap *heap, size_t base, Value text, uint32_t start, uint32_t end)
{
    uint32_t length = end - start;
    return length == 0 || (heap_spend(heap, 1 + length / BYTES_PER_STEP) &&
                           heap_affords(heap, (uint64_t)heap->scratch.length - base + length) &&
                           buffer_append(&heap->scratch, text.as.string + start, length));
}

static bool add_replacement(const PatternSearch *search, size_t base, Value replacement)
{
    Heap *heap = search->heap;
    if (!heap_spend(heap, replacement.length))
        return false;
    uint32_t done = 0;
    for (uint32_t at; (at = find_backslash(replacement, done)) < replacement.length;
         done = at + 2) {
        char escape = replacement.as.string[at + 1];
        Value part = escape == '\\' ? STRING_OF("\\") : search_group(search, (size_t)escape - '0');
        if (!add(heap, base, replacement, done, at) || !add(heap, base, part, 0, part.length))
            return false;
    }
    return add(heap, base, replacement, done, replacement.length);
}

/* Starts with the search at its first match. */
static bool add_all(PatternSearch *search, size_t base, Value replacement)
{
    uint32_t done = 0;
    SearchResult result = SEARCH_FOUND;
    for (; result == SEARCH_FOUND; result = search_next(search)) {
        if (!add(search->heap, base, search->text, done, search->bounds[0]) ||
            !add_replacement(search, base, replacement))
            return false;
        done = search->bounds[1];
    }
    return result == SEARCH_MISSED &&
           add(search->heap, base, search->text, done, search->text.length);
}

Value replace_matches(PatternSearch *search, Value replacement)
{
    SearchResult result = search_next(search);
    if (result != SEARCH_FOUND)
        return result == SEARCH_MISSED ? search->text : FAILURE;
    Buffer *scratch = &search->heap->scratch;
    size_t base = scratch->length;
    bool complete = add_all(search, base, replacement);
    size_t length = scratch->length - base;
    scratch->length = base;
    if (!complete)
        return FAILURE;
    return length ? heap_copy(search->heap, scratch->bytes + base, length) : STRING_OF("");
}
