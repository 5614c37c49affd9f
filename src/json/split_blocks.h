/*
 * The body of a VectorSplit. scan_avx2.c and scan_avx512.c each include it for their own Block.
 *
 * A first pass turns a run of blocks into masks, and counts brackets for the depth at which each
 * block starts. A second finds the bytes at depth 0, in a whole stripe of blocks at once. Neither
 * branches on where the brackets are, which the processor could not predict.
 */
#ifndef JSON_SPLIT_BLOCKS_H
#define JSON_SPLIT_BLOCKS_H

#include "json/scan_stripes.h"

/* The bytes that follow a backslash that is not itself escaped. The last may carry over. */
VECTOR Mask escaped_bytes(Mask backslashes, Mask *carry)
{
    Mask escaped = *carry;
    *carry = 0;
    for (Mask rest = backslashes & ~escaped; rest;) {
        Mask bit = rest & -rest;
        escaped |= bit << 1;
        *carry = bit >> 63;
        rest &= ~(bit | bit << 1);
    }
    return escaped;
}

enum {
    RUN_BLOCKS = 16,
    RUN_STRIPES = RUN_BLOCKS / LANES,
    USUAL_DIGITS = 2,
    MOST_DIGITS = 8 /* for a depth of SPLIT_BLOCK + 1, and a block full of opening brackets */
};

typedef union {
    Mask of[RUN_BLOCKS];
    Lanes stripes[RUN_STRIPES];
} RunMasks;

/* A run of blocks. Brackets and commas in strings are left out. */
typedef struct {
    RunMasks opens, closes;
    RunMasks depths;                  /* before each block, and at most SPLIT_BLOCK + 1 */
    RunMasks marks;                   /* first those at any depth, and then those at depth 0 */
    RunMasks not_inside, not_outside; /* bytes that are unusual in a value, and between values */
    RunMasks unusual;
} Run;

/* Adds a block to a run, and moves the state past it. False if the caller must judge the block. */
VECTOR bool add_block(Run *run, size_t index, SplitState *state, const char *text, bool of_values)
{
    Block block = block_load(text + state->at, SPLIT_BLOCK);
    Mask backslashes = block_equal(block, '\\');
    Mask quotes = block_equal(block, '"');
    Mask carry = state->escaped;
    if (UNLIKELY(backslashes | carry))
        quotes &= ~escaped_bytes(backslashes, &carry);
    Mask strings = prefix_parity(quotes) ^ -(Mask)state->in_string;
    Mask opens = block_either_case(block, '{') & ~strings;
    Mask closes = block_either_case(block, '}') & ~strings;
    Mask newlines = block_equal(block, '\n');
    ptrdiff_t depth =
        (ptrdiff_t)state->depth + __builtin_popcountll(opens) - __builtin_popcountll(closes);
    if (UNLIKELY(depth < 0 || (newlines & strings) | (backslashes & ~strings)))
        return false;
    run->opens.of[index] = opens;
    run->closes.of[index] = closes;
    run->depths.of[index] = state->depth <= SPLIT_BLOCK ? state->depth : SPLIT_BLOCK + 1;
    run->marks.of[index] = of_values ? closes : block_equal(block, ',') & ~strings;
    if (of_values) {
        Mask separators = block_equal(block, RECORD_SEPARATOR);
        Mask line_starts = newlines << 1 | (state->at > 0 && text[state->at - 1] == '\n');
        run->not_inside.of[index] = separators | (opens & line_starts);
        run->not_outside.of[index] = ~(separators | opens | block_spaces(block));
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
 * The bytes after which a bracket is open. The depth after every byte is worked out at once, one
 * binary digit at a time. Every bracket flips the lowest digit. It flips the next as well if it
 * carries, by opening and leaving a 0, or borrows, by closing and leaving a 1. What follows a close
 * at depth 0 is meaningless.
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

/* Keeps only the marks at depth 0, and finds what the caller must judge. */
VECTOR void judge_stripe(Run *run, size_t i, bool of_values)
{
    Lanes closes = run->closes.stripes[i];
    Lanes depths = run->depths.stripes[i];
    Lanes inner = inner_bytes(run->opens.stripes[i], closes, depths);
    Lanes was_inner = inner << 1 | -depths >> 63;
    run->marks.stripes[i] &= ~inner;
    run->unusual.stripes[i] = of_values ? (run->not_inside.stripes[i] & was_inner) |
                                              (run->not_outside.stripes[i] & ~was_inner)
                                        : closes & ~was_inner;
}

/* Fills a run with at most this many blocks, and returns how many it has taken. */
VECTOR size_t read_run(Run *run, size_t most, SplitState *state, const char *text, bool of_values)
{
    size_t count = 0;
    while (count < most && add_block(run, count, state, text, of_values))
        count++;
    for (size_t i = count; i % LANES; i++) {
        run->opens.of[i] = run->closes.of[i] = run->depths.of[i] = run->marks.of[i] = 0;
        run->not_inside.of[i] = run->not_outside.of[i] = 0;
    }
    return count;
}

/* Most blocks have one mark or none, and which of these cannot be predicted. */
VECTOR size_t store_marks(Mask mask, size_t offset, size_t *marks)
{
    marks[0] = offset + _tzcnt_u64(mask);
    for (Mask rest = mask & (mask - 1); UNLIKELY(rest); rest &= rest - 1)
        *++marks = offset + _tzcnt_u64(rest);
    return (size_t)__builtin_popcountll(mask);
}

VECTOR size_t split_blocks(SplitState *state, const char *text, size_t length,
                           size_t marks[MOST_SPLIT_MARKS], bool of_values)
{
    size_t count = 0;
    for (size_t most = RUN_BLOCKS; count + most * SPLIT_BLOCK <= MOST_SPLIT_MARKS;) {
        Run run;
        SplitState now = *state;
        size_t left = (length - now.at) / SPLIT_BLOCK;
        size_t blocks = read_run(&run, left < most ? left : most, &now, text, of_values);
        for (size_t i = 0; i * LANES < blocks; i++)
            judge_stripe(&run, i, of_values);
        size_t usual = 0;
        size_t stored = count;
        for (; usual < blocks && !run.unusual.of[usual]; usual++)
            stored +=
                store_marks(run.marks.of[usual], state->at + usual * SPLIT_BLOCK, marks + stored);
        /* The state has gone too far, so the run is read again without the unusual block. */
        if (UNLIKELY(usual < blocks)) {
            most = usual;
            continue;
        }
        count = stored;
        *state = now;
        if (blocks < RUN_BLOCKS)
            break;
    }
    return count;
}

#endif
