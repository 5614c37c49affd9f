/* The SIMD scanner and splitter for AVX2, where a 64-byte block is two 256-bit registers. */
#include "json/scan.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define TARGET __attribute__((target("avx2,bmi,bmi2,pclmul,popcnt")))
#define VECTOR INLINE TARGET

typedef __m256i HalfBlock;

typedef struct {
    HalfBlock first, second;
} Avx2Block;

/* Bytes past `available` read as spaces. */
VECTOR Avx2Block block_load(const char *start, size_t available)
{
    char padded[64];
    if (available < sizeof padded)
        start = memcpy(memset(padded, ' ', sizeof padded), start, available);
    return (Avx2Block){_mm256_loadu_si256((const void *)start),
                       _mm256_loadu_si256((const void *)(start + 32))};
}

VECTOR uint64_t top_bits(HalfBlock first, HalfBlock second)
{
    return (uint32_t)_mm256_movemask_epi8(first) | (uint64_t)_mm256_movemask_epi8(second) << 32;
}

VECTOR uint64_t blocks_match(Avx2Block a, Avx2Block b)
{
    return top_bits(_mm256_cmpeq_epi8(a.first, b.first), _mm256_cmpeq_epi8(a.second, b.second));
}

VECTOR uint64_t block_equal(Avx2Block block, char byte)
{
    HalfBlock bytes = _mm256_set1_epi8(byte);
    return blocks_match(block, (Avx2Block){bytes, bytes});
}

/* Matches a brace and its bracket at once, since they differ only in the ASCII case bit. */
VECTOR uint64_t block_either_case(Avx2Block block, char byte)
{
    HalfBlock bit = _mm256_set1_epi8(0x20);
    Avx2Block small = {_mm256_or_si256(block.first, bit), _mm256_or_si256(block.second, bit)};
    return block_equal(small, byte);
}

VECTOR uint64_t block_at_least(Avx2Block block, unsigned char byte)
{
    HalfBlock least = _mm256_set1_epi8((char)byte);
    Avx2Block raised = {_mm256_max_epu8(block.first, least), _mm256_max_epu8(block.second, least)};
    return blocks_match(block, raised);
}

VECTOR uint64_t block_high(Avx2Block block)
{
    return top_bits(block.first, block.second);
}

/* The digits are shifted to the ten lowest signed bytes. */
VECTOR HalfBlock half_digits(HalfBlock half)
{
    return _mm256_cmpgt_epi8(_mm256_set1_epi8(INT8_MIN + 10),
                             _mm256_add_epi8(half, _mm256_set1_epi8(0x80 - '0')));
}

VECTOR uint64_t block_digits(Avx2Block block)
{
    return top_bits(half_digits(block.first), half_digits(block.second));
}

/* table[byte % 16], or 0 for a byte above 127 */
VECTOR HalfBlock look_up(const void *table, HalfBlock half)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(table)), half);
}

VECTOR uint64_t block_spaces(Avx2Block block)
{
    return blocks_match(block, (Avx2Block){look_up(spaces_by_low_bits, block.first),
                                           look_up(spaces_by_low_bits, block.second)});
}

VECTOR HalfBlock half_in_set(HalfBlock half, const uint8_t set[16])
{
    HalfBlock low = _mm256_set1_epi8(15);
    HalfBlock rows = _mm256_and_si256(_mm256_srli_epi16(half, 4), low);
    return _mm256_and_si256(look_up(set, _mm256_and_si256(half, low)),
                            look_up(bit_by_high_bits, rows));
}

VECTOR uint64_t block_in_set(Avx2Block block, const uint8_t set[16])
{
    return ~block_equal((Avx2Block){half_in_set(block.first, set), half_in_set(block.second, set)},
                        0);
}

enum {
    LANES = 4
};

typedef uint64_t Avx2Lanes __attribute__((vector_size(32)));

/* Each lane moves up one, and the last of `previous` comes in first. */
VECTOR Avx2Lanes lanes_shift_in(Avx2Lanes lanes, Avx2Lanes previous)
{
    return (Avx2Lanes)_mm256_alignr_epi8(
        (HalfBlock)lanes, _mm256_permute2x128_si256((HalfBlock)previous, (HalfBlock)lanes, 0x21),
        8);
}

VECTOR unsigned lane_bits(HalfBlock truths)
{
    return (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(truths));
}

/* Each returns a bit for each lane: whether it is not zero, is all ones, or overflowed. */

VECTOR unsigned lanes_used(Avx2Lanes lanes)
{
    return lane_bits((HalfBlock)(lanes != 0));
}

VECTOR unsigned lanes_full(Avx2Lanes lanes)
{
    return lane_bits((HalfBlock)(lanes == UINT64_MAX));
}

VECTOR unsigned lanes_overflowed(Avx2Lanes addend, Avx2Lanes sum)
{
    return lane_bits((HalfBlock)(sum < addend));
}

VECTOR Avx2Lanes lanes_increment(Avx2Lanes lanes, unsigned which)
{
    return lanes + ((Avx2Lanes){which, which, which, which} >> (Avx2Lanes){0, 1, 2, 3} & 1);
}

/* These are the type parameters of the two headers. */
#define Block Avx2Block
#define Lanes Avx2Lanes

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
