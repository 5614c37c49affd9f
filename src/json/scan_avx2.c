/* The vector scanner's blocks, as two 256-bit registers. */
#include "json/scan.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define TARGET __attribute__((target("avx2,bmi,bmi2,pclmul,popcnt")))
#define VECTOR INLINE TARGET

typedef __m256i Half;

typedef struct {
    Half first, second;
} Block;

/* Bytes past `available` read as spaces. */
VECTOR Block block_load(const char *start, size_t available)
{
    char padded[64];
    if (available < sizeof padded)
        start = memcpy(memset(padded, ' ', sizeof padded), start, available);
    return (Block){_mm256_loadu_si256((const void *)start),
                   _mm256_loadu_si256((const void *)(start + 32))};
}

VECTOR uint64_t top_bits(Half first, Half second)
{
    return (uint32_t)_mm256_movemask_epi8(first) | (uint64_t)_mm256_movemask_epi8(second) << 32;
}

VECTOR uint64_t blocks_match(Block a, Block b)
{
    return top_bits(_mm256_cmpeq_epi8(a.first, b.first), _mm256_cmpeq_epi8(a.second, b.second));
}

VECTOR uint64_t block_equal(Block block, char byte)
{
    Half bytes = _mm256_set1_epi8(byte);
    return blocks_match(block, (Block){bytes, bytes});
}

/* Matches a brace and its bracket at once, since they differ only in the ASCII case bit. */
VECTOR uint64_t block_either_case(Block block, char byte)
{
    Half bit = _mm256_set1_epi8(0x20);
    Block small = {_mm256_or_si256(block.first, bit), _mm256_or_si256(block.second, bit)};
    return block_equal(small, byte);
}

VECTOR uint64_t block_at_least(Block block, unsigned char byte)
{
    Half least = _mm256_set1_epi8((char)byte);
    Block raised = {_mm256_max_epu8(block.first, least), _mm256_max_epu8(block.second, least)};
    return blocks_match(block, raised);
}

VECTOR uint64_t block_high(Block block)
{
    return top_bits(block.first, block.second);
}

/* The digits are shifted to the ten lowest signed bytes. */
VECTOR Half half_digits(Half half)
{
    return _mm256_cmpgt_epi8(_mm256_set1_epi8(INT8_MIN + 10),
                             _mm256_add_epi8(half, _mm256_set1_epi8(0x80 - '0')));
}

VECTOR uint64_t block_digits(Block block)
{
    return top_bits(half_digits(block.first), half_digits(block.second));
}

/* table[byte % 16], or 0 for a byte above 127 */
VECTOR Half look_up(const void *table, Half half)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(table)), half);
}

VECTOR uint64_t block_spaces(Block block)
{
    return blocks_match(block, (Block){look_up(spaces_by_low_bits, block.first),
                                       look_up(spaces_by_low_bits, block.second)});
}

VECTOR Half half_in_set(Half half, const uint8_t set[16])
{
    Half low = _mm256_set1_epi8(15);
    Half rows = _mm256_and_si256(_mm256_srli_epi16(half, 4), low);
    return _mm256_and_si256(look_up(set, _mm256_and_si256(half, low)),
                            look_up(bit_by_high_bits, rows));
}

VECTOR uint64_t block_in_set(Block block, const uint8_t set[16])
{
    return ~block_equal((Block){half_in_set(block.first, set), half_in_set(block.second, set)}, 0);
}

enum {
    LANES = 4
};

typedef uint64_t Lanes __attribute__((vector_size(32)));

/* Each lane moves up one, and the last of `previous` comes in first. */
VECTOR Lanes lanes_shift_in(Lanes lanes, Lanes previous)
{
    return (Lanes)_mm256_alignr_epi8(
        (Half)lanes, _mm256_permute2x128_si256((Half)previous, (Half)lanes, 0x21), 8);
}

VECTOR unsigned lane_bits(Half truths)
{
    return (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(truths));
}

/* Each returns a bit for each lane: whether it is not zero, is all ones, or overflowed. */

VECTOR unsigned lanes_used(Lanes lanes)
{
    return lane_bits((Half)(lanes != 0));
}

VECTOR unsigned lanes_full(Lanes lanes)
{
    return lane_bits((Half)(lanes == UINT64_MAX));
}

VECTOR unsigned lanes_overflowed(Lanes addend, Lanes sum)
{
    return lane_bits((Half)(sum < addend));
}

VECTOR Lanes lanes_increment(Lanes lanes, unsigned which)
{
    return lanes + ((Lanes){which, which, which, which} >> (Lanes){0, 1, 2, 3} & 1);
}

#include "json/scan_stripes.h"
#include "json/split_blocks.h"

TARGET const char *scan_avx2(const char *text, const char *end, const Search *search)
{
    return scan_stripes(text, end, search);
}

TARGET size_t split_avx2(SplitState *state, const char *text, size_t length,
                         size_t marks[MOST_SPLIT_MARKS])
{
    return split_blocks(state, text, length, marks, false);
}

TARGET size_t split_values_avx2(SplitState *state, const char *text, size_t length,
                                size_t marks[MOST_SPLIT_MARKS])
{
    return split_blocks(state, text, length, marks, true);
}

#endif
