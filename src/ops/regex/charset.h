/*
 * Sets of characters, such as [a-z], \d and \p{L}. A bitmap answers for ASCII. Any other character
 * is looked up in the set's ranges and properties, so no set is ever spelled out in full.
 */
#ifndef OPS_REGEX_CHARSET_H
#define OPS_REGEX_CHARSET_H

#include "value/heap.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    LONG_S = 0x17F,       /* is the same as s */
    KELVIN_SIGN = 0x212A, /* is the same as k; no others outside ASCII fold into it */
    MOST_CASE_VARIANTS = 5,
    CASE_KEY_STEPS = 3,      /* the cost of case_key() outside ASCII */
    CASE_VARIANTS_STEPS = 8, /* and of case_variants() */
};

/* The one character that stands for all the case variants of this one. */
uint32_t case_key(uint32_t code);

/* It is a binary property if it has a test, a script if it has one, and otherwise categories. */
typedef struct {
    bool (*test)(uint32_t code);
    const void *script;
    uint32_t categories; /* a bit for each general category */
    bool negated;
} Property;

/* Reads what stands between the braces. Returns what is wrong with it, or NULL. */
const char *property_read(const char *text, size_t length, Property *property);

enum {
    ASCII_END = 0x80,
    LAST_CODE_POINT = 0x10FFFF,
};

typedef struct {
    uint32_t first, last;
} CodeRange;

/* A bit for each ASCII character. */
typedef struct {
    uint64_t words[2];
} AsciiSet;

typedef struct {
    AsciiSet ascii;
    const CodeRange *ranges; /* in order, and apart from one another */
    const Property *properties;
    uint32_t range_count, property_count;
    uint32_t wide_steps; /* the cost of looking up a character outside ASCII */
    bool ignores_case;
    bool negated;
    bool ascii_only; /* it is certain to hold nothing else */
} Charset;

/* The members of a set that is being read. A zeroed draft is empty and ready. */
typedef struct {
    Buffer ranges, properties;
} CharsetDraft;

bool draft_add_range(Heap *heap, CharsetDraft *draft, uint32_t first, uint32_t last);
bool draft_add_property(Heap *heap, CharsetDraft *draft, const Property *property);

/* Adds what \d, \s or \w stands for, or for a capital letter all the rest. */
bool draft_add_shorthand(Heap *heap, CharsetDraft *draft, char letter, bool ignores_case);

bool draft_add_line_ends(Heap *heap, CharsetDraft *draft);

/* Makes the set on the heap, and empties the draft. */
const Charset *draft_finish(Heap *heap, CharsetDraft *draft, bool negated, bool ignores_case);

void draft_free(CharsetDraft *draft);

bool charset_holds_wide(const Charset *set, uint32_t code);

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
