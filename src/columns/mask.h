/* A set of the rows of one block. */
#ifndef COLUMNS_MASK_H
#define COLUMNS_MASK_H

#include "base/bytes.h"

enum {
    BLOCK_ROWS = 256, /* a few operands of this many doubles stay in the first-level cache */
    WORD_ROWS = 64,
    MASK_WORDS = BLOCK_ROWS / WORD_ROWS
};

typedef struct Mask {
    uint64_t words[MASK_WORDS];
} Mask;

#define NO_ROWS ((Mask){{0}})
#define ALL_ROWS ((Mask){{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}})

_Static_assert(MASK_WORDS == 4, "ALL_ROWS names every word");

#define DEFINE_MASK_OPERATION(name, combined)   \
    INLINE Mask name(Mask a, Mask b)            \
    {                                           \
        for (size_t i = 0; i < MASK_WORDS; i++) \
            a.words[i] = combined;              \
        return a;                               \
    }

DEFINE_MASK_OPERATION(mask_and, a.words[i] & b.words[i])
DEFINE_MASK_OPERATION(mask_or, a.words[i] | b.words[i])
DEFINE_MASK_OPERATION(mask_without, a.words[i] & ~b.words[i])

INLINE bool mask_any(Mask mask)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < MASK_WORDS; i++)
        bits |= mask.words[i];
    return bits != 0;
}

INLINE size_t mask_count(Mask mask)
{
    size_t count = 0;
    for (size_t i = 0; i < MASK_WORDS; i++)
        count += (size_t)__builtin_popcountll(mask.words[i]);
    return count;
}

/* The first `count` rows. */
INLINE Mask mask_below(size_t count)
{
    if (count == BLOCK_ROWS)
        return ALL_ROWS;
    Mask mask;
    for (size_t i = 0; i < MASK_WORDS; i++) {
        size_t rows = count > i * WORD_ROWS ? count - i * WORD_ROWS : 0;
        mask.words[i] = rows >= WORD_ROWS ? UINT64_MAX : (UINT64_C(1) << rows) - 1;
    }
    return mask;
}

INLINE bool mask_has(const Mask *mask, size_t row)
{
    return mask->words[row / WORD_ROWS] >> row % WORD_ROWS & 1;
}

INLINE void mask_add_if(Mask *mask, size_t row, bool condition)
{
    mask->words[row / WORD_ROWS] |= (uint64_t)condition << row % WORD_ROWS;
}

/* The first row of the mask from this one on; BLOCK_ROWS if there is none. */
INLINE size_t mask_next(const Mask *mask, size_t row)
{
    for (; row < BLOCK_ROWS; row = row / WORD_ROWS * WORD_ROWS + WORD_ROWS) {
        uint64_t bits = mask->words[row / WORD_ROWS] >> row % WORD_ROWS;
        if (bits)
            return row + (size_t)__builtin_ctzll(bits);
    }
    return BLOCK_ROWS;
}

/* Goes through a mask's rows in order. `continue` works in the body, but `break` does not. */
#define FOR_EACH_ROW(row, mask)                                                           \
    for (size_t word_ = 0, row; word_ < MASK_WORDS; word_++)                              \
        for (uint64_t bits_ = (mask).words[word_];                                        \
             bits_ && ((row) = word_ * WORD_ROWS + (size_t)__builtin_ctzll(bits_), true); \
             bits_ &= bits_ - 1)

#endif
