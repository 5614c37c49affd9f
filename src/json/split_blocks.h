/*
 * The SIMD splitter (see SimdSplit), written once for every register width. scan_avx2.c and
 * scan_avx512.c each include it for their own Block.
 *
 * A first loop turns a group of blocks into masks, and counts brackets for the depth at which each
 * block starts. A second finds the bytes at depth 0, in a whole stripe of blocks at once. Neither
 * branches on where the brackets are, which the processor could not predict.
 */
#ifndef JSON_SPLIT_BLOCKS_H
#define JSON_SPLIT_BLOCKS_H

#include "json/scan_stripes.h"

/* The bytes that follow a backslash that is not itself escaped. The last may carry over. */
VECTOR ByteMask escaped_bytes(ByteMask backslashes, ByteMask *carry)
{
    ByteMask escaped = *carry;
    *carry = 0;
    for (ByteMask rest = backslashes & ~escaped; rest;) {
        ByteMask bit = rest & -rest;
        escaped |= bit << 1;
        *carry = bit >> 63;
        rest &= ~(bit | bit << 1);
    }
    return escaped;
}

enum {
    GROUP_BLOCKS = 16,
    GROUP_STRIPES = GROUP_BLOCKS / LANES,
    USUAL_DIGITS = 2,
    MOST_DIGITS = 8 /* for a depth of SPLIT_BLOCK + 1, and a block full of opening brackets */
};

typedef union {
    ByteMask of[GROUP_BLOCKS];
    Lanes stripes[GROUP_STRIPES];
} GroupMasks;

/* The masks of a group of blocks. Brackets and commas in strings are left out. */
typedef struct {
    GroupMasks opens, closes;
    GroupMasks depths;                  /* before each block, and at most SPLIT_BLOCK + 1 */
    GroupMasks marks;                   /* first those at any depth, and then those at depth 0 */
    GroupMasks not_inside, not_outside; /* bytes that are unusual in a value, and between values */
    GroupMasks unusual;
} BlockGroup;

/* Adds a block to a group, and moves the state past it. False if the caller must handle it. */
VECTOR bool add_block(BlockGroup *group, size_t index, SplitState *state, const char *text,
                      bool of_values)
{
    Block block = block_load(text + state->at, SPLIT_BLOCK);
    ByteMask backslashes = block_equal(block, '\\');
    ByteMask quotes = block_equal(block, '"');
    ByteMask carry = state->escaped;
    if (UNLIKELY(backslashes | carry))
        quotes &= ~escaped_bytes(backslashes, &carry);
    ByteMask strings = prefix_parity(quotes) ^ -(ByteMask)state->in_string;
    ByteMask opens = block_either_case(block, '{') & ~strings;
    ByteMask closes = block_either_case(block, '}') & ~strings;
    ByteMask newlines = block_equal(block, '\n');
    ptrdiff_t depth =
        (ptrdiff_t)state->depth + __builtin_popcountll(opens) - __builtin_popcountll(closes);
    if (UNLIKELY(depth < 0 || (newlines & strings) | (backslashes & ~strings)))
        return false;
    group->opens.of[index] = opens;
    group->closes.of[index] = closes;
    group->depths.of[index] = state->depth <= SPLIT_BLOCK ? state->depth : SPLIT_BLOCK + 1;
    group->marks.of[index] = of_values ? closes : block_equal(block, ',') & ~strings;
    if (of_values) {
        ByteMask separators = block_equal(block, RECORD_SEPARATOR);
        ByteMask line_starts = newlines << 1 | (state->at > 0 && text[state->at - 1] == '\n');
        group->not_inside.of[index] = separators | (opens & line_starts);
        group->not_outside.of[index] = ~(separators | opens | block_spaces(block));
    }
    *state = (SplitState){state->at + SPLIT_BLOCK, (size_t)depth, strings >> 63, carry};
    return true;
}

VECTOR Lanes lanes_prefix_parity(Lanes lanes)
{
#pragma GCC unroll 6
    for (int shift = 1; shift < 64; shift *= 2)
        lanes ^= lanes << shift;
    return lanes;
}

/*
 * Returns the bytes after which the depth is above 0. The depth after every byte is worked out at
 * once, one binary digit at a time. Every bracket flips the lowest digit. It flips the next as well
 * if it carries, by opening and leaving a 0, or borrows, by closing and leaving a 1. What follows a
 * close at depth 0 is meaningless.
 */
VECTOR Lanes inner_bytes(Lanes opens, Lanes closes, Lanes depths)
{
    Lanes inner = {0};
    Lanes flips = opens | closes;
    for (int i = 0; i < MOST_DIGITS; i++, depths >>= 1) {
        if (i >= USUAL_DIGITS && !lanes_used(flips | depths))
            break;
        Lanes digit = lanes_prefix_parity(flips ^ (depths & 1));
        inner |= digit;
        flips &= digit ^ opens;
    }
    return inner;
}

/* Keeps only the marks at depth 0, and finds the bytes that the caller must handle. */
VECTOR void filter_stripe(BlockGroup *group, size_t i, bool of_values)
{
    Lanes closes = group->closes.stripes[i];
    Lanes depths = group->depths.stripes[i];
    Lanes inner = inner_bytes(group->opens.stripes[i], closes, depths);
    Lanes was_inner = inner << 1 | -depths >> 63;
    group->marks.stripes[i] &= ~inner;
    group->unusual.stripes[i] = of_values ? (group->not_inside.stripes[i] & was_inner) |
                                                (group->not_outside.stripes[i] & ~was_inner)
                                          : closes & ~was_inner;
}

/* Fills a group with at most `most` blocks, and returns how many it has taken. */
VECTOR size_t read_group(BlockGroup *group, size_t most, SplitState *state, const char *text,
                         bool of_values)
{
    size_t count = 0;
    while (count < most && add_block(group, count, state, text, of_values))
        count++;
    for (size_t i = count; i % LANES; i++) {
        group->opens.of[i] = group->closes.of[i] = group->depths.of[i] = group->marks.of[i] = 0;
        group->not_inside.of[i] = group->not_outside.of[i] = 0;
    }
    return count;
}

/* Most blocks have one mark or none, unpredictably, so the first is stored without a branch. */
VECTOR size_t store_marks(ByteMask mask, size_t offset, size_t *marks)
{
    marks[0] = offset + _tzcnt_u64(mask);
    for (ByteMask rest = mask & (mask - 1); UNLIKELY(rest); rest &= rest - 1)
        *++marks = offset + _tzcnt_u64(rest);
    return (size_t)__builtin_popcountll(mask);
}

VECTOR size_t split_blocks(SplitState *state, const char *text, size_t length,
                           size_t marks[MOST_SPLIT_MARKS], bool of_values)
{
    size_t count = 0;
    for (size_t most = GROUP_BLOCKS; count + most * SPLIT_BLOCK <= MOST_SPLIT_MARKS;) {
        BlockGroup group;
        SplitState now = *state;
        size_t left = (length - now.at) / SPLIT_BLOCK;
        size_t blocks = read_group(&group, left < most ? left : most, &now, text, of_values);
        for (size_t i = 0; i * LANES < blocks; i++)
            filter_stripe(&group, i, of_values);
        size_t usual = 0;
        size_t stored = count;
        for (; usual < blocks && !group.unusual.of[usual]; usual++)
            stored +=
                store_marks(group.marks.of[usual], state->at + usual * SPLIT_BLOCK, marks + stored);
        /* The state has gone too far, so the group is read again without the unusual block. */
        if (UNLIKELY(usual < blocks)) {
            most = usual;
            continue;
        }
        count = stored;
        *state = now;
        if (blocks < GROUP_BLOCKS)
            break;
    }
    return count;
}

#endif
