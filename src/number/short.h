/* Reading the numbers that end within eight bytes, which are most of those in real data. */
#ifndef NUMBER_SHORT_H
#define NUMBER_SHORT_H

#include "number/eight.h"
#include "number/powers.h"

/* Only when rounding to nearest do both of these give 1. This is far quicker than fegetround(). */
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
