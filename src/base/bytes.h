/*
 * Comparing, copying and hashing short runs of bytes. Most keys and strings are under 16 bytes,
 * where two overlapping loads beat a call into libc. Nothing here reads outside the run it is
 * given.
 */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include "base/hints.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    LONGEST_PACKED = 8,
    SHORT_RUN = 16,
};

/* A word with the same byte in all eight places. */
#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (uint8_t)(byte))

INLINE bool is_digit(char c)
{
    return (unsigned char)(c - '0') < 10;
}

INLINE bool is_letter(char c)
{
    return (unsigned char)((c | 0x20) - 'a') < 26;
}

/* The value of a hexadecimal digit, or 16 for any other character. */
INLINE unsigned hex_value(char c)
{
    unsigned letter = (unsigned)((c | 0x20) - 'a');
    if (is_digit(c))
        return (unsigned)(c - '0');
    return letter < 6 ? letter + 10 : 16;
}

INLINE uint32_t load32(const char *bytes)
{
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

INLINE uint64_t load64(const char *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* As load64, with the first byte lowest on any processor. */
INLINE uint64_t load64_ordered(const char *bytes)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(load64(bytes));
#else
    return load64(bytes);
#endif
}

/* As load64_ordered, but reads at most `length` bytes, and pads them with zeros. */
INLINE uint64_t load_up_to_eight(const char *bytes, size_t length)
{
    if (LIKELY(length >= 8))
        return load64_ordered(bytes);
    uint64_t word = 0;
    while (length--)
        word = word << 8 | (unsigned char)bytes[length];
    return word;
}

/* Packs up to eight bytes in a word. Runs of one length are equal exactly when their words are. */
INLINE uint64_t bytes_pack(const char *bytes, size_t length)
{
    const unsigned char *b = (const unsigned char *)bytes;
    if (length >= 4)
        return load32(bytes) | (uint64_t)load32(bytes + length - 4) << 32;
    return length ? b[0] | (unsigned)b[length / 2] << 8 | (unsigned)b[length - 1] << 16 : 0;
}

INLINE bool bytes_equal(const char *a, const char *b, size_t length)
{
    if (length <= LONGEST_PACKED)
        return bytes_pack(a, length) == bytes_pack(b, length);
    if (length <= SHORT_RUN)
        return load64(a) == load64(b) && load64(a + length - 8) == load64(b + length - 8);
    return memcmp(a, b, length) == 0;
}

/*
 * A run of 4 to 16 bytes is covered, with no branch, by four loads of four bytes: one at each end,
 * and one this far in from each end.
 */
INLINE size_t quarter_inset(size_t length)
{
    return length / 8 * 4;
}

/*
 * Zeroes a constant size of up to 256 bytes with plain stores. For one memset() of such a size, gcc
 * uses a string instruction, which is slow to start.
 */
INLINE void bytes_clear(void *start, size_t size)
{
    const size_t piece = 16;
#pragma GCC unroll 16
    for (size_t at = 0; at < size; at += piece)
        memset((char *)start + at, 0, size - at < piece ? size - at : piece);
}

/* Returns the end of the copy. */
INLINE char *bytes_copy(char *to, const char *from, size_t length)
{
    if (length > SHORT_RUN) {
        memcpy(to, from, length);
    } else if (length >= 4) {
        size_t inset = quarter_inset(length);
        memcpy(to, from, 4);
        memcpy(to + inset, from + inset, 4);
        memcpy(to + length - 4 - inset, from + length - 4 - inset, 4);
        memcpy(to + length - 4, from + length - 4, 4);
    } else if (length) {
        to[0] = from[0];
        to[length / 2] = from[length / 2];
        to[length - 1] = from[length - 1];
    }
    return to + length;
}

/* The multiplier is 2^64 divided by the golden ratio, as in Knuth's Fibonacci hashing. */
INLINE uint64_t hash_mix(uint64_t word)
{
    word *= UINT64_C(0x9e3779b97f4a7c15);
    return word ^ word >> 32;
}

INLINE uint32_t bytes_hash(const char *bytes, size_t length)
{
    uint64_t hash = (uint64_t)length << 24;
    for (; length > 8; bytes += 8, length -= 8)
        hash = hash_mix(hash_mix(hash ^ load64(bytes)));
    return (uint32_t)hash_mix(hash_mix(hash ^ bytes_pack(bytes, length)));
}

#endif
