/*
 * Character classes, such as [a-z], \d and \p{L}, and the case folding of the flag i.
 *
 * A class answers for ASCII from a bitmap. Any other character is looked up in the class's ranges
 * and Unicode properties, so no class is ever expanded in full.
 */
#ifndef OPS_REGEX_CHARSET_H
#define OPS_REGEX_CHARSET_H

#include "value/heap.h"

enum {
    ASCII_END = 0x80,
    LAST_CODE_POINT = 0x10FFFF,
    LONG_S = 0x17F,       /* folds to s */
    KELVIN_SIGN = 0x212A, /* folds to k; no other character outside ASCII folds into ASCII */
    MOST_CASE_VARIANTS = 5,
    CASE_KEY_STEPS = 3,      /* the cost of case_key() outside ASCII */
    CASE_VARIANTS_STEPS = 8, /* the cost of listing all the case variants of a character */
};

/* Simple case folding: two characters match under the flag i if they have the same key. */
uint32_t case_key(uint32_t code);

/* What \p{...} names: a binary property if `test` is set, else a script, else some categories. */
typedef struct {
    bool (*test)(uint32_t code);
    const void *script;
    uint32_t categories; /* a bit for each general category */
    bool negated;
} UnicodeProperty;

/* Parses the name between the braces, in JavaScript's spelling. Returns what is wrong, or NULL. */
const char *property_read(const char *text, size_t length, UnicodeProperty *property);

typedef struct {
    uint32_t first, last;
} CodeRange;

/* A bit for each ASCII character. */
typedef struct {
    uint64_t words[2];
} AsciiSet;

typedef struct {
    AsciiSet ascii;
    const CodeRange *ranges; /* sorted, and neither overlapping nor adjacent */
    const UnicodeProperty *properties;
    uint32_t range_count, property_count;
    uint32_t non_ascii_steps; /* the cost of looking up a character outside ASCII */
    bool ignores_case;
    bool negated;
    bool ascii_only; /* the class certainly holds nothing outside ASCII */
} Charset;

/* The members of a class that is being parsed. A zeroed draft is empty and ready. */
typedef struct {
    Buffer ranges, properties;
} CharsetDraft;

bool draft_add_range(Heap *heap, CharsetDraft *draft, uint32_t first, uint32_t last);
bool draft_add_property(Heap *heap, CharsetDraft *draft, const UnicodeProperty *property);

/* Adds the members of \d, \s or \w, or their complement for \D, \S or \W. */
bool draft_add_shorthand(Heap *heap, CharsetDraft *draft, char letter, bool ignores_case);

bool draft_add_line_ends(Heap *heap, CharsetDraft *draft);

/* Builds the class on the heap, and empties the draft. */
const Charset *draft_finish(Heap *heap, CharsetDraft *draft, bool negated, bool ignores_case);

void draft_free(CharsetDraft *draft);

bool charset_holds_non_ascii(const Charset *set, uint32_t code);

INLINE bool ascii_holds(const AsciiSet *set, uint32_t code)
{
    assert(code < ASCII_END);
    return set->words[code / 64] >> code % 64 & 1;
}

INLINE void ascii_add(AsciiSet *set, uint32_t code)
{
    assert(code < ASCII_END);
    set->words[code / 64] |= UINT64_C(1) << code % 64;
}

#endif
