/* The vector scanner's blocks, as one 512-bit register. */
#include "json/scan.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw,avx512dq,bmi,bmi2,pclmul,popcnt")))
#define VECTOR INLINE TARGET

typedef __m512i Avx512Block;

/* Bytes past `available` read as spaces, and their memory is never touched. */
VECTOR Avx512Block block_load(const char *start, size_t available)
{
    uint64_t present = _bzhi_u64(UINT64_MAX, available < 64 ? (unsigned)available : 64);
    return _mm512_mask_loadu_epi8(_mm512_set1_epi8(' '), present, start);
}

VECTOR uint64_t block_equal(Avx512Block block, char byte)
{
    return _mm512_cmpeq_epi8_mask(block, _mm512_set1_epi8(byte));
}

/* Matches a brace and its bracket at once, since they differ only in the ASCII case bit. */
VECTOR uint64_t block_either_case(Avx512Block block, char byte)
{
    return block_equal(_mm512_or_si512(block, _mm512_set1_epi8(0x20)), byte);
}

VECTOR uint64_t block_at_least(Avx512Block block, unsigned char byte)
{
    return _mm512_cmpge_epu8_mask(block, _mm512_set1_epi8((char)byte));
}

VECTOR uint64_t block_high(Avx512Block block)
{
    return _mm512_movepi8_mask(block);
}

VECTOR uint64_t block_digits(Avx512Block block)
{
    return _mm512_cmplt_epu8_mask(_mm512_sub_epi8(block, _mm512_set1_epi8('0')),
                                  _mm512_set1_epi8(10));
}

/* table[byte % 16], or 0 for a byte above 127 */
VECTOR Avx512Block look_up(const void *table, Avx512Block block)
{
    return _mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128(table)), block);
}

VECTOR uint64_t block_spaces(Avx512Block block)
{
    return _mm512_cmpeq_epi8_mask(look_up(spaces_by_low_bits, block), block);
}

VECTOR uint64_t block_in_set(Avx512Block block, const uint8_t set[16])
{
    Avx512Block low = _mm512_set1_epi8(15);
    Avx512Block rows = _mm512_and_si512(_mm512_srli_epi16(block, 4), low);
    return _mm512_test_epi8_mask(look_up(set, _mm512_and_si512(block, low)),
                                 look_up(bit_by_high_bits, rows));
}

enum {
    LANES = 8
};

typedef uint64_t Lanes __attribute__((vector_size(64)));

/* Each lane moves up one, and the last of `previous` comes in first. */
VECTOR Lanes lanes_shift_in(Lanes lanes, Lanes previous)
{
    return (Lanes)_mm512_alignr_epi64((Avx512Block)lanes, (Avx512Block)previous, LANES - 1);
}

/* Each returns a bit for each lane: whether it is not zero, is all ones, or overflowed. */

VECTOR unsigned lanes_used(Lanes lanes)
{
    return _mm512_test_epi64_mask((Avx512Block)lanes, (Avx512Block)lanes);
}

VECTOR unsigned lanes_full(Lanes lanes)
{
    return _mm512_cmpeq_epi64_mask((Avx512Block)lanes, _mm512_set1_epi64(-1));
}

VECTOR unsigned lanes_overflowed(Lanes addend, Lanes sum)
{
    return _mm512_cmplt_epu64_mask((Avx512Block)sum, (Avx512Block)addend);
}

VECTOR Lanes lanes_increment(Lanes lanes, unsigned which)
{
    return (Lanes)_mm512_mask_sub_epi64((Avx512Block)lanes, (__mmask8)which, (Avx512Block)lanes,
                                        _mm512_set1_epi64(-1));
}

#define Block Avx512Block
#include "json/scan_stripes.h"
#include "json/split_blocks.h"

TARGET const char *scan_avx512(const char *text, const char *end, const Search *search)
{
    return scan_stripes(text, end, search);
}

TARGET size_t split_avx512(SplitState *state, const char *text, size_t length,
                           size_t marks[MOST_SPLIT_MARKS])
{
    return split_blocks(state, text, length, marks, false);
}

TARGET size_t split_values_avx512(SplitState *state, const char *text, size_t length,
                                  size_t marks[MOST_SPLIT_MARKS])
{
    return split_blocks(state, text, length, marks, true);
}

#endif
