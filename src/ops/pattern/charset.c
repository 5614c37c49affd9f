#include "ops/pattern/charset.h"

#include "ops/pattern/cases.h"

#include <stdlib.h>

enum {
    SET_STEPS = 16,
    RANGE_STEPS = 4,                  /* to add one; sorting costs more */
    LOOK_UP_STEPS = 2,                /* of a character, in the ranges or in one property */
    PROPERTY_STEPS = 256 + ASCII_END, /* to find one by name, and to ask it about all of ASCII */
};

static const CodeRange digits[] = {{'0', '9'}};
static const CodeRange line_ends[] = {{'\n', '\n'}, {'\r', '\r'}, {0x2028, 0x2029}};

/* ECMAScript's WhiteSpace and LineTerminator. */
static const CodeRange spaces[] = {
    {'\t', '\r'},     {' ', ' '},       {0xA0, 0xA0},     {0x1680, 0x1680}, {0x2000, 0x200A},
    {0x2028, 0x2029}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF},
};

/* The last two count only where case is ignored. */
static const CodeRange word_characters[] = {
    {'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}, {LONG_S, LONG_S}, {KELVIN_SIGN, KELVIN_SIGN},
};

static bool add_member(Heap *heap, Buffer *members, const void *member, size_t size)
{
    return heap_affords(heap, (uint64_t)members->length + size) &&
           buffer_append(members, member, size);
}

bool draft_add_range(Heap *heap, CharsetDraft *draft, uint32_t first, uint32_t last)
{
    assert(first <= last && last <= LAST_CODE_POINT);
    CodeRange range = {first, last};
    return heap_spend(heap, RANGE_STEPS) && add_member(heap, &draft->ranges, &range, sizeof range);
}

bool draft_add_property(Heap *heap, CharsetDraft *draft, const Property *property)
{
    return heap_spend(heap, PROPERTY_STEPS) &&
           add_member(heap, &draft->properties, property, sizeof *property);
}

/* Adds ranges that are in order, or else the gaps around them. */
static bool add_ranges(Heap *heap, CharsetDraft *draft, const CodeRange *ranges, size_t count,
                       bool gaps)
{
    uint32_t next = 0;
    for (size_t i = 0; i < count; i++) {
        CodeRange range = gaps ? (CodeRange){next, ranges[i].first - 1} : ranges[i];
        if (!draft_add_range(heap, draft, range.first, range.last))
            return false;
        next = ranges[i].last + 1;
    }
    return !gaps || draft_add_range(heap, draft, next, LAST_CODE_POINT);
}

bool draft_add_shorthand(Heap *heap, CharsetDraft *draft, char letter, bool ignores_case)
{
    bool gaps = letter < 'a';
    if (letter == 'd' || letter == 'D')
        return add_ranges(heap, draft, digits, COUNT_OF(digits), gaps);
    if (letter == 's' || letter == 'S')
        return add_ranges(heap, draft, spaces, COUNT_OF(spaces), gaps);
    assert(letter == 'w' || letter == 'W');
    size_t count = COUNT_OF(word_characters) - (ignores_case ? 0 : 2);
    return add_ranges(heap, draft, word_characters, count, gaps);
}

bool draft_add_line_ends(Heap *heap, CharsetDraft *draft)
{
    return add_ranges(heap, draft, line_ends, COUNT_OF(line_ends), false);
}

void draft_free(CharsetDraft *draft)
{
    buffer_free(&draft->ranges);
    buffer_free(&draft->properties);
}

static uint32_t halvings(size_t count)
{
    uint32_t times = 0;
    for (; count > 1; count /= 2)
        times++;
    return times;
}

static int by_first(const void *left, const void *right)
{
    const CodeRange *a = left;
    const CodeRange *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

/* Sorts ranges, and joins those that touch. */
static bool merge_ranges(Heap *heap, Buffer *buffer)
{
    CodeRange *ranges = (void *)buffer->bytes;
    size_t count = buffer->length / sizeof *ranges;
    if (count < 2)
        return true;
    if (!heap_spend(heap, (uint64_t)count * halvings(count)))
        return false;
    qsort(ranges, count, sizeof *ranges, by_first);
    CodeRange *kept = ranges;
    for (size_t i = 1; i < count; i++) {
        if (ranges[i].first > kept->last + 1)
            *++kept = ranges[i];
        else if (ranges[i].last > kept->last)
            kept->last = ranges[i].last;
    }
    buffer->length = (size_t)(kept + 1 - ranges) * sizeof *ranges;
    return true;
}

/* Whether the set names this very character, before case and negation are considered. */
static bool names(const Charset *set, uint32_t code)
{
    size_t low = 0;
    for (size_t high = set->range_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (set->ranges[middle].last < code)
            low = middle + 1;
        else
            high = middle;
    }
    bool named = low < set->range_count && set->ranges[low].first <= code;
    for (size_t i = 0; i < set->property_count && !named; i++)
        named = property_holds(&set->properties[i], code);
    return named;
}

bool charset_holds_wide(const Charset *set, uint32_t code)
{
    if (set->ascii_only)
        return false;
    uint32_t variants[MOST_CASE_VARIANTS] = {code};
    size_t count = set->ignores_case ? case_variants(code, variants) : 1;
    bool named = false;
    for (size_t i = 0; i < count && !named; i++)
        named = names(set, variants[i]);
    return named != set->negated;
}

static AsciiSet named_ascii(const Charset *set)
{
    AsciiSet ascii = {{0}};
    for (size_t i = 0; i < set->range_count && set->ranges[i].first < ASCII_END; i++) {
        CodeRange range = set->ranges[i];
        for (uint32_t code = range.first; code <= range.last && code < ASCII_END; code++)
            ascii_add(&ascii, code);
    }
    for (size_t i = 0; i < set->property_count; i++) {
        for (uint32_t code = 0; code < ASCII_END; code++) {
            if (property_holds(&set->properties[i], code))
                ascii_add(&ascii, code);
        }
    }
    return ascii;
}

static void add_other_cases(const Charset *set, AsciiSet *ascii)
{
    if (names(set, LONG_S))
        ascii_add(ascii, 's');
    if (names(set, KELVIN_SIGN))
        ascii_add(ascii, 'k');
    /* Both alphabets are in the second word, with each small letter 32 bits above its capital. */
    const uint64_t capitals = ((UINT64_C(1) << 26) - 1) << ('A' - 64);
    uint64_t letters = (ascii->words[1] | ascii->words[1] >> 32) & capitals;
    ascii->words[1] |= letters | letters << 32;
}

static void prepare_look_up(Charset *set)
{
    set->ascii = named_ascii(set);
    if (set->ignores_case)
        add_other_cases(set, &set->ascii);
    bool names_wide = set->property_count ||
                      (set->range_count && set->ranges[set->range_count - 1].last >= ASCII_END);
    bool folds_wide =
        set->ignores_case && (ascii_holds(&set->ascii, 's') || ascii_holds(&set->ascii, 'k'));
    set->ascii_only = !set->negated && !names_wide && !folds_wide;
    if (set->negated)
        set->ascii = (AsciiSet){{~set->ascii.words[0], ~set->ascii.words[1]}};
    uint32_t steps = LOOK_UP_STEPS * (1 + set->property_count) + halvings(set->range_count) / 2;
    if (!set->ascii_only)
        set->wide_steps = set->ignores_case ? CASE_VARIANTS_STEPS + 2 * steps : steps;
}

/* Moves a draft's members to the heap. */
static void *keep(Heap *heap, Buffer *members)
{
    char *copy = heap_alloc(heap, members->length);
    if (copy)
        bytes_copy(copy, members->bytes, members->length);
    members->length = 0;
    return copy;
}

const Charset *draft_finish(Heap *heap, CharsetDraft *draft, bool negated, bool ignores_case)
{
    if (!heap_spend(heap, SET_STEPS) || !merge_ranges(heap, &draft->ranges))
        return NULL;
    Charset *set = heap_alloc(heap, sizeof *set);
    if (!set)
        return NULL;
    *set = (Charset){.range_count = (uint32_t)(draft->ranges.length / sizeof(CodeRange)),
                     .property_count = (uint32_t)(draft->properties.length / sizeof(Property)),
                     .ignores_case = ignores_case,
                     .negated = negated};
    set->ranges = keep(heap, &draft->ranges);
    set->properties = set->ranges ? keep(heap, &draft->properties) : NULL;
    if (!set->properties)
        return NULL;
    prepare_look_up(set);
    return set;
}
