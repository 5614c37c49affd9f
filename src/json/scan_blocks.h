/*
 * The vector scanner's first pass: each 64-byte block becomes masks with one bit for each byte.
 * What must be followed in order is checked here: escapes, UTF-8, strings and brackets.
 */
#ifndef JSON_SCAN_BLOCKS_H
#define JSON_SCAN_BLOCKS_H

#include "json/scan.h"

#include <immintrin.h>

typedef uint64_t Mask;

/* A mask for each block of a stripe: written one at a time, and then read all at once. */
typedef union {
    Mask of[LANES];
    Lanes all;
} Masks;

/* A stripe's bytes by kind. Lanes past the last block hold anything, and are not `live`. */
typedef struct {
    Masks backslashes;
    Masks quotes;  /* those that are not escaped */
    Masks strings; /* from each opening quote to just before the closing one */
    Masks spaces, commas, colons, opens, closes; /* including those inside strings */
    Masks digits, minuses, points, zeros;        /* including those inside strings */
    Masks initials;                              /* bytes that a wanted key might start with */
    Masks in_object; /* the innermost bracket open after this byte is '{' */
    Masks outermost; /* the record's own bracket is the only one open */
    Masks live;      /* up to the final bracket */
} Stripe;

/* What a block hands to the next. */
typedef struct {
    uint64_t stack; /* a 1, then a bit for each open bracket: set for an object */
    Mask in_string;
    Mask escaped;
    Mask owed_bytes;  /* where UTF-8 continuation bytes are due */
    Mask narrow_lead; /* the previous block's last byte, if it is a UTF-8 lead */
    Mask bad;
} Progress;

/* Each bit becomes the parity of itself and all before it. */
VECTOR Mask prefix_parity(Mask mask)
{
    __m128i product = _mm_clmulepi64_si128(_mm_cvtsi64_si128((int64_t)mask), _mm_set1_epi8(-1), 0);
    return (Mask)_mm_cvtsi128_si64(product);
}

/* Checks each escape and returns the bytes that are escaped. */
VECTOR Mask find_escaped(Mask backslashes, const char *start, const char *end, Progress *progress)
{
    Mask escaped = progress->escaped;
    progress->escaped = 0;
    for (Mask rest = backslashes & ~escaped; rest;) {
        Mask bit = rest & -rest;
        if (!escape_size(start + __builtin_ctzll(rest), end))
            progress->bad |= bit;
        escaped |= bit << 1;
        progress->escaped = bit >> 63;
        rest &= ~(bit | bit << 1);
    }
    return escaped;
}

VECTOR Mask after_lead(Block block, char lead, const Progress *progress)
{
    return block_equal(block, lead) << 1 | (progress->narrow_lead == (unsigned char)lead);
}

VECTOR Mask check_utf8(Block block, const char *start, Progress *progress)
{
    Mask leads = block_at_least(block, 0xC2);
    Mask three = block_at_least(block, 0xE0);
    Mask four = block_at_least(block, 0xF0);
    Mask due = leads << 1 | three << 2 | four << 3 | progress->owed_bytes;
    Mask continuing = block_high(block) & ~block_at_least(block, 0xC0);
    Mask bad = (due ^ continuing) | (block_high(block) & ~continuing & ~leads);
    bad |= block_at_least(block, 0xF5);

    /* Four lead bytes restrict the next, to rule out overlong forms, surrogates and high codes. */
    Mask from_90 = block_at_least(block, 0x90);
    Mask from_a0 = block_at_least(block, 0xA0);
    bad |= after_lead(block, '\xE0', progress) & ~from_a0;
    bad |= after_lead(block, '\xED', progress) & from_a0;
    bad |= after_lead(block, '\xF0', progress) & ~from_90;
    bad |= after_lead(block, '\xF4', progress) & from_90;
    progress->owed_bytes = leads >> 63 | three >> 62 | four >> 61;
    progress->narrow_lead = leads >> 63 ? (unsigned char)start[63] : 0;
    return bad;
}

VECTOR Mask find_strings(Stripe *stripe, size_t lane, Block block, const char *start,
                         const char *end, Progress *progress)
{
    Mask backslashes = block_equal(block, '\\');
    Mask quotes = block_equal(block, '"');
    if (UNLIKELY(backslashes | progress->escaped))
        quotes &= ~find_escaped(backslashes, start, end, progress);
    if (UNLIKELY(block_high(block) | progress->owed_bytes))
        progress->bad |= check_utf8(block, start, progress);
    Mask strings = prefix_parity(quotes) ^ progress->in_string;
    progress->in_string = -(strings >> 63);
    progress->bad |= strings & ~block_at_least(block, ' ');
    stripe->backslashes.of[lane] = backslashes;
    stripe->quotes.of[lane] = quotes;
    stripe->strings.of[lane] = strings;
    return strings;
}

/* Pairs the brackets and returns the live bytes. In ASCII, bit 5 marks a brace. */
VECTOR Mask follow_brackets(Stripe *stripe, size_t lane, const char *start, Mask opens, Mask rest,
                            Progress *progress)
{
    uint64_t stack = progress->stack;
    Mask in_object = -(stack & 1);
    Mask outermost = -(Mask)(stack / 2 == 1);
    for (; rest; rest &= rest - 1) {
        Mask bit = rest & -rest;
        uint64_t brace = (unsigned char)start[__builtin_ctzll(rest)] >> 5 & 1;
        uint64_t before = stack;
        stack = opens & bit ? stack * 2 + brace : stack / 2;
        progress->bad |= opens & bit ? before >> 63 : (before ^ brace) & 1;
        if (stack <= 1)
            break;
        in_object ^= -bit & -((stack ^ before) & 1);
        outermost ^= -bit & -(Mask)((stack | before) < 8); /* to or from depth 1 */
    }
    progress->stack = stack;
    stripe->in_object.of[lane] = in_object;
    stripe->outermost.of[lane] = outermost;
    return rest ^ (rest - 1);
}

/* Fills one lane of a stripe. False if the block is not valid. */
VECTOR bool read_block(Stripe *stripe, size_t lane, const char *start, const char *end,
                       const Wanted *wanted, Progress *progress)
{
    Block block = block_load(start, (size_t)(end - start));
    Mask strings = find_strings(stripe, lane, block, start, end, progress);
    Mask opens = block_either_case(block, '{');
    Mask closes = block_either_case(block, '}');
    stripe->opens.of[lane] = opens;
    stripe->closes.of[lane] = closes;
    stripe->spaces.of[lane] = block_spaces(block);
    stripe->commas.of[lane] = block_equal(block, ',');
    stripe->colons.of[lane] = block_equal(block, ':');
    stripe->digits.of[lane] = block_digits(block);
    stripe->minuses.of[lane] = block_equal(block, '-');
    stripe->points.of[lane] = block_equal(block, '.');
    stripe->zeros.of[lane] = block_equal(block, '0');
    stripe->initials.of[lane] = block_in_set(block, wanted->initials);
    Mask live = follow_brackets(stripe, lane, start, opens, (opens | closes) & ~strings, progress);
    stripe->live.of[lane] = live;
    return !(progress->bad & live);
}

#endif
