/*
 * JSON's tokens (RFC 8259), for every scanner and for the other syntaxes. The match_ functions
 * check the text. The walk_ functions do not, so they are only for text that has been validated.
 */
#ifndef JSON_TOKEN_H
#define JSON_TOKEN_H

#include "base/utf8.h"
#include "number/number.h"

/* ---- Any text ------------------------------------------------------------------------------- */

INLINE bool is_space(char c)
{
    return c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t');
}

INLINE const char *skip_space(const char *at, const char *end)
{
    while (at < end && is_space(*at))
        at++;
    return at;
}

/* Whether a number or a literal may end just before `at`. Setting bit 5 turns `]` into `}`. */
INLINE bool ends_token(const char *at, const char *end)
{
    return at == end || *at == ',' || (*at | 0x20) == '}' || is_space(*at);
}

/* Each of these returns the end of the token that starts at `at`, or NULL if it is malformed. */

INLINE const char *match_number(const char *at, const char *end)
{
    const char *first = at + (*at == '-');
    at = match_digits(first, end);
    if (!at || (*first == '0' && at - first > 1))
        return NULL;
    if (at < end && *at == '.')
        at = match_digits(at + 1, end);
    return at && at < end && (*at | 0x20) == 'e' ? match_exponent(at, end) : at;
}

/* Matches true, false or null. */
INLINE const char *match_word(const char *at, const char *end)
{
    /* This has no branches, because the processor cannot predict which of the three comes next. */
    static const char tails[][5] = {"alse", "null", "true"};
    size_t extra = *at == 'f';
    bool valid = (size_t)(end - at) >= 4 + extra &&
                 load32(at + extra) == load32(tails[1 - extra + (*at == 't')]);
    return valid ? at + 4 + extra : NULL;
}

/* Matches NaN or Infinity, with or without a sign, which only loose data may hold. */
const char *match_not_finite(const char *at, const char *end);

/* The size of the escape whose backslash is at `at`, or 0 if it is malformed. */
INLINE size_t escape_size(const char *at, const char *end)
{
    if (end - at < 2)
        return 0;
    if (at[1] != 'u')
        return at[1] && strchr("\"\\/bfnrt", at[1]) ? 2 : 0;
    if (end - at < 6)
        return 0;
    unsigned digits = hex_value(at[2]) | hex_value(at[3]) | hex_value(at[4]) | hex_value(at[5]);
    return digits < 16 ? 6 : 0;
}

/*
 * These test eight bytes at once in an ordinary register (SWAR), and set the top bit of each byte
 * that qualifies. A borrow can spoil the higher bytes, so only the lowest mark is reliable.
 */

INLINE uint64_t bytes_below(uint64_t word, char limit)
{
    return (word - EACH_BYTE(limit)) & ~word & EACH_BYTE(0x80);
}

INLINE uint64_t bytes_matching(uint64_t word, char byte)
{
    return bytes_below(word ^ EACH_BYTE(byte), 1);
}

/* Marks the quotes, backslashes and control characters. */
INLINE uint64_t special_bytes(uint64_t word)
{
    /* Flipping bit 1 moves the quote to just above the control characters. */
    return bytes_below(word ^ EACH_BYTE(2), ' ' + 1) | bytes_matching(word, '\\');
}

/* Finds the next quote, backslash or control character. With `ascii`, it stops above 127 too. */
INLINE const char *find_special(const char *at, const char *end, bool ascii)
{
    for (; end - at >= 8; at += 8) {
        uint64_t word = load64_ordered(at);
        uint64_t special = special_bytes(word) | (ascii ? word & EACH_BYTE(0x80) : 0);
        if (special)
            return at + __builtin_ctzll(special) / 8;
    }
    while (at < end && *at != '"' && *at != '\\' && (unsigned char)*at >= ' ' &&
           !(ascii && (unsigned char)*at > 127))
        at++;
    return at;
}

/* ---- Text that is known to be valid --------------------------------------------------------- */

/* The start of the next token, past any white space, comma or colon. */
INLINE const char *walk_next(const char *at)
{
    while (*at == ':' || *at == ',' || (unsigned char)*at <= ' ')
        at++;
    return at;
}

/* Takes a string's opening quote, and returns its closing one. */
INLINE const char *walk_string(const char *at, const char *end, bool *escaped)
{
    *escaped = false;
    for (at = find_special(at + 1, end, false); *at != '"'; at = find_special(at + 2, end, false))
        *escaped = true;
    return at;
}

/* Returns the end of the value that starts at `at`. */
const char *walk_value(const char *at, const char *end);

/*
 * Reads the well-formed escape at `at`, with its partner if it starts a surrogate pair. Returns its
 * end. A lone surrogate comes back as it is.
 */
const char *walk_escape(const char *at, const char *end, uint32_t *code);

/*
 * Unescapes the text between a string's quotes, which never makes it longer. Returns the end of the
 * output, or NULL for a lone surrogate.
 */
char *walk_unescape(char *out, const char *at, const char *end);

#endif
