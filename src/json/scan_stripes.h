/*
 * The SIMD scanner, written once for every register width. scan_avx2.c and scan_avx512.c each
 * define VECTOR, Block, Lanes and their functions, and then include this.
 *
 * A *block* is 64 bytes of text. A *stripe* is as many blocks as a register has 64-bit lanes, so
 * one register holds a bit for each of its bytes. JSON's grammar then becomes equations between
 * registers: "the tokens after keys are exactly the colons". There is no branch for each token,
 * which is where a scanner's time goes. Only brackets, literals, escapes and keys that start like a
 * wanted one are visited one by one.
 */
#ifndef JSON_SCAN_STRIPES_H
#define JSON_SCAN_STRIPES_H

#include "json/scan.h"

#include <immintrin.h>

/* ---- From bytes to masks -------------------------------------------------------------------- */

/*
 * First, each block becomes masks with one bit for each byte. Whatever has to be followed in order
 * is checked here: escapes, UTF-8, strings and brackets.
 */

typedef uint64_t ByteMask;

/* A mask for each block of a stripe: written one at a time, and then read all at once. */
typedef union {
    ByteMask of[LANES];
    Lanes all;
} StripeMasks;

/* A stripe's bytes by kind. Lanes past the last block hold anything, and are not `live`. */
typedef struct {
    StripeMasks backslashes;
    StripeMasks quotes;  /* those that are not escaped */
    StripeMasks strings; /* from each opening quote to just before the closing one */
    StripeMasks spaces, commas, colons, opens, closes; /* including those inside strings */
    StripeMasks digits, minuses, points, zeros;        /* including those inside strings */
    StripeMasks initials;  /* bytes that a wanted key might start with */
    StripeMasks in_object; /* the innermost bracket open after this byte is '{' */
    StripeMasks outermost; /* the record's own bracket is the only one open */
    StripeMasks live;      /* up to the final bracket */
} Stripe;

/* The state that one block carries over to the next. */
typedef struct {
    uint64_t stack; /* a 1, then a bit for each open bracket: set for an object */
    ByteMask in_string;
    ByteMask escaped;
    ByteMask owed_bytes;  /* where UTF-8 continuation bytes are due */
    ByteMask narrow_lead; /* the previous block's last byte, if it is a UTF-8 lead */
    ByteMask bad;
} BlockCarry;

/* Each bit becomes the parity of itself and all before it. */
VECTOR ByteMask prefix_parity(ByteMask mask)
{
    __m128i product = _mm_clmulepi64_si128(_mm_cvtsi64_si128((int64_t)mask), _mm_set1_epi8(-1), 0);
    return (ByteMask)_mm_cvtsi128_si64(product);
}

/* Checks each escape and returns the bytes that are escaped. */
VECTOR ByteMask find_escaped(ByteMask backslashes, const char *start, const char *end,
                             BlockCarry *carry)
{
    ByteMask escaped = carry->escaped;
    carry->escaped = 0;
    for (ByteMask rest = backslashes & ~escaped; rest;) {
        ByteMask bit = rest & -rest;
        if (!escape_size(start + __builtin_ctzll(rest), end))
            carry->bad |= bit;
        escaped |= bit << 1;
        carry->escaped = bit >> 63;
        rest &= ~(bit | bit << 1);
    }
    return escaped;
}

VECTOR ByteMask after_lead(Block block, char lead, const BlockCarry *carry)
{
    return block_equal(block, lead) << 1 | (carry->narrow_lead == (unsigned char)lead);
}

VECTOR ByteMask check_utf8(Block block, const char *start, BlockCarry *carry)
{
    ByteMask leads = block_at_least(block, 0xC2);
    ByteMask three = block_at_least(block, 0xE0);
    ByteMask four = block_at_least(block, 0xF0);
    ByteMask due = leads << 1 | three << 2 | four << 3 | carry->owed_bytes;
    ByteMask continuing = block_high(block) & ~block_at_least(block, 0xC0);
    ByteMask bad = (due ^ continuing) | (block_high(block) & ~continuing & ~leads);
    bad |= block_at_least(block, 0xF5);

    /* Four lead bytes restrict the next, to rule out overlong forms, surrogates and high codes. */
    ByteMask from_90 = block_at_least(block, 0x90);
    ByteMask from_a0 = block_at_least(block, 0xA0);
    bad |= after_lead(block, '\xE0', carry) & ~from_a0;
    bad |= after_lead(block, '\xED', carry) & from_a0;
    bad |= after_lead(block, '\xF0', carry) & ~from_90;
    bad |= after_lead(block, '\xF4', carry) & from_90;
    carry->owed_bytes = leads >> 63 | three >> 62 | four >> 61;
    carry->narrow_lead = leads >> 63 ? (unsigned char)start[63] : 0;
    return bad;
}

VECTOR ByteMask find_strings(Stripe *stripe, size_t lane, Block block, const char *start,
                             const char *end, BlockCarry *carry)
{
    ByteMask backslashes = block_equal(block, '\\');
    ByteMask quotes = block_equal(block, '"');
    if (UNLIKELY(backslashes | carry->escaped))
        quotes &= ~find_escaped(backslashes, start, end, carry);
    if (UNLIKELY(block_high(block) | carry->owed_bytes))
        carry->bad |= check_utf8(block, start, carry);
    ByteMask strings = prefix_parity(quotes) ^ carry->in_string;
    carry->in_string = -(strings >> 63);
    carry->bad |= strings & ~block_at_least(block, ' ');
    stripe->backslashes.of[lane] = backslashes;
    stripe->quotes.of[lane] = quotes;
    stripe->strings.of[lane] = strings;
    return strings;
}

/* Pairs the brackets and returns the live bytes. In ASCII, bit 5 marks a brace. */
VECTOR ByteMask follow_brackets(Stripe *stripe, size_t lane, const char *start, ByteMask opens,
                                ByteMask rest, BlockCarry *carry)
{
    uint64_t stack = carry->stack;
    ByteMask in_object = -(stack & 1);
    ByteMask outermost = -(ByteMask)(stack / 2 == 1);
    for (; rest; rest &= rest - 1) {
        ByteMask bit = rest & -rest;
        uint64_t brace = (unsigned char)start[__builtin_ctzll(rest)] >> 5 & 1;
        uint64_t before = stack;
        stack = opens & bit ? stack * 2 + brace : stack / 2;
        carry->bad |= opens & bit ? before >> 63 : (before ^ brace) & 1;
        if (stack <= 1)
            break;
        in_object ^= -bit & -((stack ^ before) & 1);
        outermost ^= -bit & -(ByteMask)((stack | before) < 8); /* to or from depth 1 */
    }
    carry->stack = stack;
    stripe->in_object.of[lane] = in_object;
    stripe->outermost.of[lane] = outermost;
    return rest ^ (rest - 1);
}

/* Fills one lane of a stripe. Returns false if the block is invalid. */
VECTOR bool read_block(Stripe *stripe, size_t lane, const char *start, const char *end,
                       const Wanted *wanted, BlockCarry *carry)
{
    Block block = block_load(start, (size_t)(end - start));
    ByteMask strings = find_strings(stripe, lane, block, start, end, carry);
    ByteMask opens = block_either_case(block, '{');
    ByteMask closes = block_either_case(block, '}');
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
    ByteMask live = follow_brackets(stripe, lane, start, opens, (opens | closes) & ~strings, carry);
    stripe->live.of[lane] = live;
    return !(carry->bad & live);
}

/* ---- The grammar ---------------------------------------------------------------------------- */

/* What one stripe carries over to the next: masks whose last bit shifts in, and sums' carries. */
typedef struct {
    Lanes bare, other, minuses, points, zeros;
    unsigned fraction, after_open, before_key, key, after_key, after_value;
} StripeCarry;

typedef struct {
    Lanes bad;
    Lanes keys;  /* from each key's opening quote to just before its closing one */
    Lanes words; /* the starts of true, false, null, exponents and anything invalid */
} GrammarMasks;

/* The bytes that come right after those of `mask`. */
VECTOR Lanes following(Lanes mask, Lanes *previous)
{
    Lanes shifted = mask << 1 | lanes_shift_in(mask, *previous) >> 63;
    *previous = mask;
    return shifted;
}

/*
 * Adds two registers as if each were one long number. The carries between lanes come from a small
 * sum with one bit for each lane.
 */
VECTOR Lanes add(Lanes a, Lanes b, unsigned *carry)
{
    Lanes sum = a + b;
    unsigned full = lanes_full(sum);
    unsigned ripple = lanes_overflowed(a, sum) * 2 + *carry + full;
    *carry = ripple >> LANES;
    return lanes_increment(sum, ripple ^ full);
}

/* After each bit of `from`, the first byte that is not in `run`: a carry ripples through it. */
VECTOR Lanes first_after(Lanes from, Lanes run, unsigned *carry)
{
    return add(from, from | run, carry) & ~run;
}

/* `bare` is the bytes of numbers and literals, and `tails` is those that do not start one. */
VECTOR void check_numbers(const Stripe *stripe, Lanes bare, Lanes tails, StripeCarry *carry,
                          GrammarMasks *found)
{
    Lanes starts = bare ^ tails;
    Lanes digits = stripe->digits.all & bare;
    Lanes minuses = stripe->minuses.all & starts;
    Lanes points = stripe->points.all & tails;
    Lanes after_minus = following(minuses, &carry->minuses);
    Lanes leading_zeros = stripe->zeros.all & (starts | after_minus);
    found->bad |= (after_minus | following(points, &carry->points)) & ~digits;
    found->bad |= following(leading_zeros, &carry->zeros) & digits;
    found->bad |= first_after(points, digits, &carry->fraction) & points;
    Lanes other = bare ^ (digits | minuses | points);
    found->words = other & ~following(other, &carry->other);
}

/* Checks that each token may follow the one before it. */
VECTOR GrammarMasks check_grammar(const Stripe *stripe, StripeCarry *carry)
{
    Lanes quotes = stripe->quotes.all;
    Lanes strings = stripe->strings.all;
    Lanes spaces = stripe->spaces.all & ~strings;
    Lanes commas = stripe->commas.all & ~strings;
    Lanes colons = stripe->colons.all & ~strings;
    Lanes opens = stripe->opens.all & ~strings;
    Lanes closes = stripe->closes.all & ~strings;
    Lanes bare = ~(quotes | strings | spaces | commas | colons | opens | closes);
    Lanes tails = bare & following(bare, &carry->bare);

    Lanes empty = first_after(opens, spaces, &carry->after_open) & closes;
    Lanes key_starts =
        first_after((opens | commas) & stripe->in_object.all, spaces, &carry->before_key);
    GrammarMasks found = {.bad = key_starts & ~(quotes | empty)};

    /* Adding a key's first bit clears its run and sets its closing quote. */
    Lanes sum = add(strings, key_starts & quotes, &carry->key);
    Lanes key_ends = sum & ~strings;
    found.keys = strings & ~sum;
    found.bad |= first_after(key_ends, spaces, &carry->after_key) ^ colons;

    Lanes value_ends = ((quotes & ~strings) ^ key_ends) | closes | bare;
    Lanes after_values = first_after(value_ends, spaces, &carry->after_value) & ~tails;
    found.bad |= (after_values | empty) ^ (commas | closes);
    check_numbers(stripe, bare, tails, carry, &found);
    return found;
}

/* Visits the marked bytes of all lanes in one loop, which predicts better than one for each. */
typedef struct {
    StripeMasks masks;
    unsigned lanes; /* a bit for each lane that has marks left */
} BitIterator;

VECTOR BitIterator bits_start(Lanes mask)
{
    return (BitIterator){{.all = mask}, lanes_used(mask)};
}

VECTOR size_t bits_next(BitIterator *bits)
{
    size_t lane = (size_t)__builtin_ctz(bits->lanes);
    ByteMask mask = bits->masks.of[lane];
    bits->masks.of[lane] = mask & (mask - 1);
    bits->lanes &= bits->lanes - !(mask & (mask - 1));
    return lane * 64 + (size_t)__builtin_ctzll(mask);
}

/* Each marked byte must start true, false or null, or be a number's exponent. */
VECTOR bool check_words(Lanes words, const char *start, const char *end)
{
    for (BitIterator bits = bits_start(words); bits.lanes;) {
        const char *at = start + bits_next(&bits);
        const char *after = NULL;
        if (LIKELY(!is_digit(at[-1])))
            after = match_word(at, end);
        else if ((*at | 0x20) == 'e')
            after = match_exponent(at, end);
        if (UNLIKELY(!after || !ends_token(after, end)))
            return false;
    }
    return true;
}

VECTOR void offer_keys(Lanes keys, const char *start, const char *end, const Search *search)
{
    for (BitIterator bits = bits_start(keys); bits.lanes;)
        search_offer_text(search, start + bits_next(&bits) + 1, end);
}

VECTOR bool check_stripe(const Stripe *stripe, const char *start, const char *end,
                         const Search *search, StripeCarry *carry)
{
    Lanes live = stripe->live.all;
    GrammarMasks found = check_grammar(stripe, carry);
    Lanes keys = found.keys & stripe->outermost.all & live;
    if (UNLIKELY(lanes_used((found.bad & live) | (keys & stripe->backslashes.all))))
        return false;
    /* A quote in a block's last byte has its initial in the next, so it is always a candidate. */
    Lanes likely = stripe->initials.all >> 1 | (ByteMask)1 << 63;
    offer_keys(keys & stripe->quotes.all & likely, start, end, search);
    return check_words(found.words & live, start, end);
}

VECTOR const char *scan_stripes(const char *text, const char *end, const Search *search)
{
    BlockCarry block_carry = {.stack = 1};
    StripeCarry stripe_carry = {0};
    Stripe stripe;
    for (const char *start = text;; start += (size_t)LANES * 64) {
        size_t lane = 0;
        stripe.live.all = (Lanes){0};
        do {
            if (UNLIKELY(lane * 64 >= (size_t)(end - start) ||
                         !read_block(&stripe, lane, start + lane * 64, end, search->wanted,
                                     &block_carry)))
                return NULL;
        } while (++lane < LANES && block_carry.stack > 1);
        if (UNLIKELY(!check_stripe(&stripe, start, end, search, &stripe_carry)))
            return NULL;
        if (block_carry.stack == 1)
            return start + (lane * 64 - (size_t)__builtin_clzll(stripe.live.of[lane - 1]));
        if (UNLIKELY((size_t)(end - start) <= (size_t)LANES * 64))
            return NULL;
    }
}

#endif
