/*
 * Reads and writes up to eight decimal digits at once, in one 64-bit word (SWAR). Each digit has a
 * byte, and the first is lowest. Most numbers in real data are this short.
 */
#ifndef NUMBER_EIGHT_H
#define NUMBER_EIGHT_H

#include "base/bytes.h"
#include "number/powers.h"

enum {
    EIGHT_NINES = 99999999
};

extern HIDDEN const uint32_t three_digits[1000];

/* The digits of a number below 10^8, as the values 0 to 9. */
INLINE uint64_t eight_digits(uint32_t number)
{
    uint32_t millions = number / 1000000;
    uint32_t thousands = number / 1000;
    return three_digits[millions] >> 8 | (uint64_t)three_digits[thousands - millions * 1000] << 16 |
           (uint64_t)three_digits[number - thousands * 1000] << 40;
}

/* The inverse of eight_digits(). */
INLINE uint32_t eight_value(uint64_t digits)
{
    uint64_t twos = (digits * 10 + (digits >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    uint64_t fours = (twos * 100 + (twos >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(fours * 10000 + (fours >> 32));
}

/* Counts the leading zeros. The last digit is never counted, so that 0 prints as "0". */
INLINE unsigned eight_leading_zeros(uint64_t digits)
{
    return (unsigned)__builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
}

/* Always stores eight bytes, which spares a branch on how many are wanted. */
INLINE void eight_store(char *out, uint64_t characters)
{
    characters = load64_ordered((const char *)&characters);
    memcpy(out, &characters, sizeof characters);
}

/* Writes a number below 10^8 in eight bytes of room, and returns its end. */
INLINE char *eight_write(char *out, uint32_t number)
{
    uint64_t digits = eight_digits(number);
    unsigned zeros = eight_leading_zeros(digits);
    eight_store(out, (digits | EACH_BYTE('0')) >> 8 * zeros);
    return out + 8 - zeros;
}

/* ---- Reading short numbers ------------------------------------------------------------------ */

/* Both sums give 1 only when rounding to nearest. This is far quicker than fegetround(). */
INLINE bool rounds_to_nearest(void)
{
    static const volatile double tiny = 0x1p-100;
    double gap = tiny;
    return LIKELY(1 + gap == 1 - gap);
}

/* The offset in bits of the first byte whose top bit is set, or else of the last byte. */
INLINE unsigned first_marked(uint64_t marks)
{
    return (unsigned)__builtin_ctzll(marks | UINT64_C(1) << 63) & ~7U;
}

/*
 * Reads the digits, and perhaps a fraction, that start eight bytes of text, with no branch on how
 * many there are. Returns their length, or 0 to leave the number to number_read().
 */
INLINE size_t short_number_read(uint64_t bytes, double *value)
{
    uint64_t digits = bytes ^ EACH_BYTE('0');
    uint64_t others = ((digits + EACH_BYTE(0x80 - 10)) | digits) & EACH_BYTE(0x80);
    unsigned whole = first_marked(others);
    char after = (char)(bytes >> whole);
    if (after != '.') {
        if (UNLIKELY(!others || (after | 0x20) == 'e'))
            return 0;
        /* On i386, converting an unsigned 0 gives -0 if the host rounds downward. */
        *value = (int32_t)eight_value(digits << (64 - whole));
        return whole / 8;
    }
    others &= others - 1;
    unsigned length = first_marked(others);
    if (UNLIKELY(!others || ((char)(bytes >> length) | 0x20) == 'e') || !rounds_to_nearest())
        return 0;
    uint64_t before = (UINT64_C(1) << whole) - 1;
    digits = (digits & before) | (digits >> 8 & ~before);
    *value =
        eight_value(digits << (72 - length)) / exact_power_of_ten((int)(length - whole) / 8 - 1);
    return length / 8;
}

#endif
