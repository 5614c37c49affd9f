/* The multipliers, rotations and shifts are those that define the algorithm. */
#include "ops/identifier/murmur.h"

#include "base/bytes.h"

static uint32_t rotate_left(uint32_t word, unsigned bits)
{
    return word << bits | word >> (32 - bits);
}

static uint32_t scramble(uint32_t block)
{
    return rotate_left(block * 0xcc9e2d51U, 15) * 0x1b873593U;
}

static uint32_t avalanche(uint32_t hash)
{
    hash = (hash ^ hash >> 16) * 0x85ebca6bU;
    hash = (hash ^ hash >> 13) * 0xc2b2ae35U;
    return hash ^ hash >> 16;
}

uint32_t murmur3(const char *bytes, uint32_t length)
{
    uint32_t hash = 0;
    uint32_t left = length;
    for (; left >= 4; bytes += 4, left -= 4) {
        hash ^= scramble((uint32_t)load_up_to_eight(bytes, left));
        hash = rotate_left(hash, 13) * 5 + 0xe6546b64U;
    }
    hash ^= scramble((uint32_t)load_up_to_eight(bytes, left));
    return avalanche(hash ^ length);
}
