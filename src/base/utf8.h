/* UTF-8 as RFC 3629 defines it. Every function stays within bounds, even on invalid text. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include "base/hints.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

INLINE bool utf8_continues(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

INLINE bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

/* Reads the character at `text`, which is before `end`. Returns its size, or 0 if it is invalid. */
size_t utf8_decode(const char *text, const char *end, uint32_t *code);

/* Writes up to four bytes and returns their end. */
char *utf8_encode(char *out, uint32_t code);

/* How many bytes at the start are whole, valid characters. */
size_t utf8_valid_prefix(const char *text, size_t length);

/* Whether text, which is not empty, is the start of one character and lacks the rest. */
bool utf8_is_cut(const char *text, size_t length);

/* Counts the code points. */
size_t utf8_count(const char *text, size_t length);

/* The bytes in the first `count` characters, or `length` if there are fewer. */
size_t utf8_offset(const char *text, size_t length, size_t count);

/* Orders by UTF-16 code unit, as JavaScript does. `shared` gets the length of the common prefix. */
int utf8_order(const char *a, size_t a_length, const char *b, size_t b_length, size_t *shared);

/* Narrows the text past what JavaScript's trim() removes. */
void utf8_trim(const char **text, const char **end);

#endif
