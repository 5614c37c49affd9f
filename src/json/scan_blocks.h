/*
 * The vector scanner. scan_avx2.c and scan_avx512.c each define Block, VECTOR and the block_
 * functions, and then include this.
 *
 * Every 64 bytes become masks with one bit for each byte, and JSON's grammar becomes equations
 * between masks: "the tokens after keys are exactly the colons". So there is no branch for each
 * token, which is where a scanner's time goes. Only brackets, words, escapes and keys that start
 * like a wanted one are visited one by one.
 */
#ifndef JSON_SCAN_BLOCKS_H
#define JSON_SCAN_BLOCKS_H

#include "json/scan.h"

#include <immintrin.h>

typedef uint64_t Mask;

/* What a block hands to the next. Most fields are one bit that was shifted or carried out. */
typedef struct {
    uint64_t stack; /* a 1, then a bit for each open bracket: set for an object */
    Mask in_string;
    Mask escaped;
    Mask owed_bytes;  /* where UTF-8 continuation bytes are due */
    Mask narrow_lead; /* the previous block's last byte, if it is a UTF-8 lead */
    Mask bare, other, minus, point, zero;
    unsigned char fraction, after_open, before_key, key, after_key, after_value;
} Carry;

/* One block's bytes by kind. All from `spaces` on leave out what is inside strings. */
typedef struct {
    const char *start;
    Mask quotes;  /* that are not escaped */
    Mask strings; /* from each opening quote to just before the closing one */
    Mask backslashes;
    Mask spaces, commas, colons, opens, closes;
    Mask bare;      /* numbers, words and strays */
    Mask in_object; /* the innermost open bracket is '{' */
    Mask outermost; /* it is the only one open */
    Mask live;      /* up to the final bracket */
    Mask bad;
} Kinds;

VECTOR Mask lowest_bit(Mask mask)
{
    return mask & -mask;
}

/* The bytes that come right after those of `mask`. */
VECTOR Mask following(Mask mask, Mask *carry)
{
    Mask shifted = mask << 1 | *carry;
    *carry = mask >> 63;
    return shifted;
}

VECTOR Mask add(Mask a, Mask b, unsigned char *carry)
{
    unsigned long long sum;
    *carry = _addcarry_u64(*carry, a, b, &sum);
    return sum;
}

/* After each bit of `from`, the first byte that is not in `run`: a carry ripples through it. */
VECTOR Mask first_after(Mask from, Mask run, unsigned char *carry)
{
    return add(from, from | run, carry) & ~run;
}

/* Each bit becomes the parity of itself and all before it. */
VECTOR Mask prefix_parity(Mask mask)
{
    __m128i product = _mm_clmulepi64_si128(_mm_cvtsi64_si128((int64_t)mask), _mm_set1_epi8(-1), 0);
    return (Mask)_mm_cvtsi128_si64(product);
}

/* Checks each escape and returns the bytes that are escaped. */
VECTOR Mask find_escaped(Kinds *kinds, const char *end, Carry *carry)
{
    Mask escaped = carry->escaped;
    carry->escaped = 0;
    for (Mask rest = kinds->backslashes & ~escaped; rest;) {
        Mask bit = lowest_bit(rest);
        if (!match_escape(kinds->start + __builtin_ctzll(rest), end))
            kinds->bad |= bit;
        escaped |= bit << 1;
        carry->escaped = bit >> 63;
        rest &= ~(bit | bit << 1);
    }
    return escaped;
}

VECTOR Mask after_lead(Block block, char lead, const Carry *carry)
{
    return block_equal(block, lead) << 1 | (carry->narrow_lead == (unsigned char)lead);
}

VECTOR Mask check_utf8(Block block, const char *start, Carry *carry)
{
    Mask leads = block_at_least(block, 0xC2);
    Mask three = block_at_least(block, 0xE0);
    Mask four = block_at_least(block, 0xF0);
    Mask due = leads << 1 | three << 2 | four << 3 | carry->owed_bytes;
    Mask continuing = block_high(block) & ~block_at_least(block, 0xC0);
    Mask bad = (due ^ continuing) | (block_high(block) & ~continuing & ~leads);
    bad |= block_at_least(block, 0xF5);

    /* Four leads narrow the next byte, against overlong forms, surrogates and codes too high. */
    Mask from_90 = block_at_least(block, 0x90);
    Mask from_a0 = block_at_least(block, 0xA0);
    bad |= after_lead(block, '\xE0', carry) & ~from_a0;
    bad |= after_lead(block, '\xED', carry) & from_a0;
    bad |= after_lead(block, '\xF0', carry) & ~from_90;
    bad |= after_lead(block, '\xF4', carry) & from_90;
    carry->owed_bytes = leads >> 63 | three >> 62 | four >> 61;
    carry->narrow_lead = leads >> 63 ? (unsigned char)start[63] : 0;
    return bad;
}

VECTOR Kinds classify(Block block, const char *start, const char *end, Carry *carry)
{
    Kinds kinds = {.start = start, .live = ~(Mask)0};
    kinds.quotes = block_equal(block, '"');
    kinds.backslashes = block_equal(block, '\\');
    if (UNLIKELY(kinds.backslashes | carry->escaped))
        kinds.quotes &= ~find_escaped(&kinds, end, carry);
    if (UNLIKELY(block_high(block) | carry->owed_bytes))
        kinds.bad |= check_utf8(block, start, carry);
    kinds.strings = prefix_parity(kinds.quotes) ^ carry->in_string;
    carry->in_string = -(kinds.strings >> 63);
    kinds.bad |= kinds.strings & ~block_at_least(block, ' ');

    Mask outside = ~(kinds.strings | kinds.quotes);
    kinds.spaces = block_spaces(block) & outside;
    kinds.commas = block_equal(block, ',') & outside;
    kinds.colons = block_equal(block, ':') & outside;
    kinds.opens = block_either_case(block, '{') & outside;
    kinds.closes = block_either_case(block, '}') & outside;
    kinds.bare =
        outside ^ (kinds.spaces | kinds.commas | kinds.colons | kinds.opens | kinds.closes);
    return kinds;
}

/* Pairs the brackets. In ASCII, bit 5 marks a brace and bit 1 an opening bracket. */
VECTOR void follow_brackets(Kinds *kinds, Carry *carry)
{
    uint64_t stack = carry->stack;
    kinds->in_object = -(stack & 1);
    kinds->outermost = -(Mask)(stack < 4);
    for (Mask rest = kinds->opens | kinds->closes; rest; rest &= rest - 1) {
        uint64_t bracket = (unsigned char)kinds->start[__builtin_ctzll(rest)];
        uint64_t brace = bracket >> 5 & 1;
        uint64_t opening = -(bracket >> 1 & 1);
        kinds->bad |= (opening & stack >> 63) | (~opening & (stack ^ brace) & 1);
        stack = (opening & (stack * 2 + brace)) | (~opening & stack / 2);
        Mask so_far = rest ^ (rest - 1);
        if (stack <= 1) {
            kinds->live = so_far;
            break;
        }
        kinds->in_object = (kinds->in_object & so_far) | (-(stack & 1) & ~so_far);
        kinds->outermost = (kinds->outermost & so_far) | (-(Mask)(stack < 4) & ~so_far);
    }
    carry->stack = stack;
}

/* Checks what may follow what. Returns the keys, as `strings` holds strings. */
VECTOR Mask check_grammar(Kinds *kinds, Carry *carry, Mask bare_tails)
{
    Mask opening_quotes = kinds->quotes & kinds->strings;
    Mask empty = first_after(kinds->opens, kinds->spaces, &carry->after_open) & kinds->closes;
    Mask inside_object = kinds->in_object >> 1 | -(carry->stack & 1) << 63;
    Mask key_starts = first_after((kinds->opens | kinds->commas) & inside_object, kinds->spaces,
                                  &carry->before_key);
    kinds->bad |= key_starts & ~(opening_quotes | empty);

    /* Adding a key's first bit clears its run and sets its closing quote. */
    Mask sum = add(kinds->strings, key_starts & opening_quotes, &carry->key);
    Mask key_ends = sum & ~kinds->strings;
    kinds->bad |= first_after(key_ends, kinds->spaces, &carry->after_key) ^ kinds->colons;

    Mask value_ends = (kinds->quotes ^ opening_quotes ^ key_ends) | kinds->closes | kinds->bare;
    Mask after_values = first_after(value_ends, kinds->spaces, &carry->after_value) & ~bare_tails;
    kinds->bad |= (after_values | empty) ^ (kinds->commas | kinds->closes);
    return kinds->strings & ~sum;
}

/* A run of what plain decimals never hold: a whole word, or a number's exponent. */
VECTOR bool is_word_or_exponent(const char *at, const char *end, bool starts_token)
{
    const char *after = NULL;
    if (LIKELY(starts_token))
        after = match_word(at, end);
    else if ((*at | 0x20) == 'e')
        after = match_exponent(at, end);
    return after && ends_token(after, end);
}

VECTOR void check_bare(Block block, Kinds *kinds, const char *end, Carry *carry, Mask starts)
{
    Mask digits = block_digits(block) & kinds->bare;
    Mask minus = block_equal(block, '-') & starts;
    Mask points = block_equal(block, '.') & kinds->bare & ~starts;
    Mask after_minus = following(minus, &carry->minus);
    Mask leading_zeros = block_equal(block, '0') & (starts | after_minus);
    kinds->bad |= (after_minus | following(points, &carry->point)) & ~digits;
    kinds->bad |= following(leading_zeros, &carry->zero) & digits;
    kinds->bad |= first_after(points, digits, &carry->fraction) & points;

    Mask other = kinds->bare ^ (digits | minus | points);
    Mask runs = other & ~following(other, &carry->other);
    for (Mask rest = runs & kinds->live; rest; rest &= rest - 1) {
        const char *at = kinds->start + __builtin_ctzll(rest);
        kinds->bad |= !is_word_or_exponent(at, end, lowest_bit(rest) & starts);
    }
}

VECTOR void offer_keys(Block block, const Kinds *kinds, Mask keys, const char *end,
                       const Search *search)
{
    /* A quote in the last byte has its initial in the next block, so it is always a candidate. */
    Mask likely = block_in_set(block, search->wanted->initials) >> 1 | (Mask)1 << 63;
    for (Mask rest = keys & kinds->quotes & likely; rest; rest &= rest - 1) {
        const char *key = kinds->start + __builtin_ctzll(rest) + 1;
        Mask later = kinds->quotes & ~(rest ^ (rest - 1));
        const char *close =
            LIKELY(later) ? kinds->start + __builtin_ctzll(later) : find_special(key, end, false);
        if (LIKELY(close < end && *close == '"'))
            search_offer(search, make_string(key, (size_t)(close - key)), close + 1);
    }
}

VECTOR const char *scan_blocks(const char *text, const char *end, const Search *search)
{
    Carry carry = {.stack = 1};
    for (const char *start = text;; start += 64) {
        Block block = block_load(start, (size_t)(end - start));
        Kinds kinds = classify(block, start, end, &carry);
        follow_brackets(&kinds, &carry);
        Mask bare_tails = kinds.bare & following(kinds.bare, &carry.bare);
        Mask keys = check_grammar(&kinds, &carry, bare_tails) & kinds.outermost & kinds.live;
        check_bare(block, &kinds, end, &carry, kinds.bare ^ bare_tails);
        if (UNLIKELY((kinds.bad | (keys & kinds.backslashes)) & kinds.live))
            return NULL;
        offer_keys(block, &kinds, keys, end, search);
        if (carry.stack == 1)
            return start + 64 - __builtin_clzll(kinds.live);
        if (UNLIKELY(end - start <= 64))
            return NULL;
    }
}

#endif
