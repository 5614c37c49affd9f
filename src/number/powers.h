/* Powers of ten and 128-bit multiplication, shared by number reading and writing. */
#ifndef NUMBER_POWERS_H
#define NUMBER_POWERS_H

#include "base/hints.h"

#include <stdint.h>

typedef struct {
    uint64_t high, low;
} Uint128;

enum {
    LOWEST_POWER = -342,
    HIGHEST_POWER = 324,
    HIGHEST_128_POWER = 55,   /* the last that 128 bits hold exactly */
    HIGHEST_EXACT_POWER = 22, /* the last that a double holds exactly */
};

/* The leading 128 bits of each power, rounded down. powers.py writes them at build time. */
extern const Uint128 powers_of_ten[HIGHEST_POWER - LOWEST_POWER + 1];

INLINE double exact_power_of_ten(int exponent)
{
    static const double powers[HIGHEST_EXACT_POWER + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    };
    return powers[exponent];
}

/* floor(log2(10^exponent)). 1741647 / 2^19 is log2(10), closely enough for every power here. */
INLINE int binary_exponent(int exponent)
{
    return exponent * 1741647 >> 19;
}

INLINE Uint128 multiply_128(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return (Uint128){(uint64_t)(product >> 64), (uint64_t)product};
#else
    uint64_t a_low = (uint32_t)a;
    uint64_t b_low = (uint32_t)b;
    uint64_t first = (a >> 32) * b_low + (a_low * b_low >> 32);
    uint64_t second = a_low * (b >> 32) + (uint32_t)first;
    return (Uint128){(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
#endif
}

#endif
