/*
 * The vector scanner. scan_avx2.c and scan_avx512.c each define VECTOR, Block, Lanes and their
 * functions, and then include this.
 *
 * A stripe is as many blocks as a register has 64-bit lanes, so one register holds a bit for each
 * of its bytes. JSON's grammar then becomes equations between registers: "the tokens after keys are
 * exactly the colons". There is no branch for each token, which is where a scanner's time goes.
 * Only brackets, words, escapes and keys that start like a wanted one are visited one by one.
 */
#ifndef JSON_SCAN_STRIPES_H
#define JSON_SCAN_STRIPES_H

#include "json/scan.h"

#include <immintrin.h>

/* ---- From bytes to masks -------------------------------------------------------------------- */

/*
 * The vector scanner's first pass: each 64-byte block becomes masks with one bit for each byte.
 * What must be followed in order is checked here: escapes, UTF-8, strings and brackets.
 */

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

/* ---- The grammar ---------------------------------------------------------------------------- */

/* What a stripe hands to the next: masks whose last bit shifts in, and the carries of sums. */
typedef struct {
    Lanes bare, other, minuses, points, zeros;
    unsigned fraction, after_open, before_key, key, after_key, after_value;
} Carry;

typedef struct {
    Lanes bad;
    Lanes keys;  /* from each key's opening quote to just before its closing one */
    Lanes words; /* the starts of true, false, null, exponents and anything invalid */
} Findings;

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

/* `bare` is the bytes of numbers and words, and `tails` is those that do not start one. */
VECTOR void check_numbers(const Stripe *stripe, Lanes bare, Lanes tails, Carry *carry,
                          Findings *found)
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

/* Checks what may follow what. */
VECTOR Findings check_grammar(const Stripe *stripe, Carry *carry)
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
    Findings found = {.bad = key_starts & ~(quotes | empty)};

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
    Masks masks;
    unsigned lanes; /* that have bits left */
} Visit;

VECTOR Visit visit_start(Lanes mask)
{
    return (Visit){{.all = mask}, lanes_used(mask)};
}

VECTOR size_t visit_next(Visit *visit)
{
    size_t lane = (size_t)__builtin_ctz(visit->lanes);
    Mask mask = visit->masks.of[lane];
    visit->masks.of[lane] = mask & (mask - 1);
    visit->lanes &= visit->lanes - !(mask & (mask - 1));
    return lane * 64 + (size_t)__builtin_ctzll(mask);
}

/* Each marked byte must start true, false or null, or be a number's exponent. */
VECTOR bool check_words(Lanes words, const char *start, const char *end)
{
    for (Visit visit = visit_start(words); visit.lanes;) {
        const char *at = start + visit_next(&visit);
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
    for (Visit visit = visit_start(keys); visit.lanes;)
        search_offer_text(search, start + visit_next(&visit) + 1, end);
}

VECTOR bool check_stripe(const Stripe *stripe, const char *start, const char *end,
                         const Search *search, Carry *carry)
{
    Lanes live = stripe->live.all;
    Findings found = check_grammar(stripe, carry);
    Lanes keys = found.keys & stripe->outermost.all & live;
    if (UNLIKELY(lanes_used((found.bad & live) | (keys & stripe->backslashes.all))))
        return false;
    /* A quote in a block's last byte has its initial in the next, so it is always a candidate. */
    Lanes likely = stripe->initials.all >> 1 | (Mask)1 << 63;
    offer_keys(keys & stripe->quotes.all & likely, start, end, search);
    return check_words(found.words & live, start, end);
}

VECTOR const char *scan_stripes(const char *text, const char *end, const Search *search)
{
    Progress progress = {.stack = 1};
    Carry carry = {0};
    Stripe stripe;
    for (const char *start = text;; start += (size_t)LANES * 64) {
        size_t lane = 0;
        stripe.live.all = (Lanes){0};
        do {
            if (UNLIKELY(
                    lane * 64 >= (size_t)(end - start) ||
                    !read_block(&stripe, lane, start + lane * 64, end, search->wanted, &progress)))
                return NULL;
        } while (++lane < LANES && progress.stack > 1);
        if (UNLIKELY(!check_stripe(&stripe, start, end, search, &carry)))
            return NULL;
        if (progress.stack == 1)
            return start + (lane * 64 - (size_t)__builtin_clzll(stripe.live.of[lane - 1]));
        if (UNLIKELY((size_t)(end - start) <= (size_t)LANES * 64))
            return NULL;
    }
}

#endif
