/* Sorts characters into letters: groups whose members a pattern cannot tell apart. */
#ifndef OPS_PATTERN_ALPHABET_H
#define OPS_PATTERN_ALPHABET_H

#include "ops/pattern/pattern.h"

enum {
    MOST_WIDE_TESTS = 24,
    MOST_WIDE_LETTERS = 32,
    MOST_LETTERS = ASCII_END + MOST_WIDE_LETTERS,
    NO_LETTER = MOST_LETTERS,
};

/*
 * Outside ASCII, a letter is known by its answers to the instructions that take such characters.
 * Only the answers of some likely characters are listed, so a rare one may have no letter.
 */
typedef struct {
    const Instruction *wide_tests[MOST_WIDE_TESTS];
    uint32_t wide_answers[MOST_WIDE_LETTERS];
    uint32_t wide_steps; /* the cost of alphabet_find_wide() */
    uint8_t test_count;
    uint8_t ascii_count; /* the letters outside ASCII come after these */
    uint8_t count;
    unsigned flags;
    /* Those that the pattern's assertions cannot tell from BESIDE_OTHER map to that. */
    uint8_t neighbours[NEIGHBOUR_COUNT];
    uint8_t ascii_letters[ASCII_END];
} Alphabet;

/* Gives `samples` a character of each letter. */
bool alphabet_make(Heap *heap, const Pattern *pattern, Alphabet *alphabet,
                   uint32_t samples[MOST_LETTERS]);

/* The letter of a character outside ASCII, or NO_LETTER. */
size_t alphabet_find_wide(const Alphabet *alphabet, uint32_t code);

INLINE Neighbour alphabet_neighbour(const Alphabet *alphabet, uint32_t code)
{
    return alphabet->neighbours[neighbour_of(code, alphabet->flags)];
}

#endif
