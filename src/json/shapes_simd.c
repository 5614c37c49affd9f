/* The shape automaton's walk, for x86-64. Only filling a window gains from AVX-512. */
#include "json/shapes.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define TARGET __attribute__((target("avx2,bmi,bmi2")))
#define WALK_INLINE INLINE TARGET

WALK_INLINE __m256i load(const char *at)
{
    return _mm256_loadu_si256((const void *)at);
}

WALK_INLINE uint32_t top_bits(__m256i bytes)
{
    return (uint32_t)_mm256_movemask_epi8(bytes);
}

WALK_INLINE uint32_t string_stops(__m256i bytes)
{
    /* Flipping bit 1 puts the quote just above the controls. Bytes over 127 are negative. */
    __m256i flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(2));
    return top_bits(_mm256_or_si256(_mm256_cmpgt_epi8(_mm256_set1_epi8(' ' + 1), flipped),
                                    _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8('\\'))));
}

/* The digits are shifted to the ten lowest signed bytes. */
WALK_INLINE uint32_t not_digits(__m256i bytes)
{
    __m256i shifted = _mm256_add_epi8(bytes, _mm256_set1_epi8(0x80 - '0'));
    return top_bits(_mm256_cmpgt_epi8(shifted, _mm256_set1_epi8(INT8_MIN + 9)));
}

TARGET size_t window_fill_avx2(ShapeWindow *window, const char *text, size_t size)
{
    size = size < WINDOW_SIZE ? size / 32 * 32 : WINDOW_SIZE;
#pragma GCC unroll 4
    for (size_t at = 0; at < size; at += 32) {
        __m256i bytes = load(text + at);
        memcpy(&window->string_stops[at / 8], &(uint32_t){string_stops(bytes)}, 4);
        memcpy(&window->not_digits[at / 8], &(uint32_t){not_digits(bytes)}, 4);
    }
    return size;
}

__attribute__((target("avx512f,avx512bw"))) size_t window_fill_avx512(ShapeWindow *window,
                                                                      const char *text, size_t size)
{
    size = size < WINDOW_SIZE ? size / 64 * 64 : WINDOW_SIZE;
#pragma GCC unroll 4
    for (size_t at = 0; at < size; at += 64) {
        __m512i bytes = _mm512_loadu_si512(text + at);
        __m512i flipped = _mm512_xor_si512(bytes, _mm512_set1_epi8(2));
        __mmask64 stops = _kor_mask64(_mm512_cmple_epi8_mask(flipped, _mm512_set1_epi8(' ')),
                                      _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8('\\')));
        __mmask64 others = _mm512_cmpgt_epu8_mask(_mm512_sub_epi8(bytes, _mm512_set1_epi8('0')),
                                                  _mm512_set1_epi8(9));
        memcpy(&window->string_stops[at / 8], &stops, sizeof stops);
        memcpy(&window->not_digits[at / 8], &others, sizeof others);
    }
    return size;
}

WALK_INLINE uint64_t mismatches(const Edge *edge, const char *at)
{
    return ~(uint64_t)top_bits(_mm256_cmpeq_epi8(load(at), load(edge->literal))) & edge->mask;
}

WALK_INLINE uint64_t bits_from(const uint8_t *bits, size_t offset)
{
    return load64((const char *)bits + offset / 8) >> offset % 8 | RUN_ENDS;
}

WALK_INLINE size_t plain_run(const ShapeWindow *window, size_t offset)
{
    return _tzcnt_u64(bits_from(window->string_stops, offset));
}

WALK_INLINE uint64_t number_stops(const ShapeWindow *window, size_t offset)
{
    return bits_from(window->not_digits, offset) & ~UINT64_C(1);
}

#include "json/shapes_walk.h"

TARGET const char *shapes_walk_avx2(Shapes *shapes, ShapeWindow *window, const char *text,
                                    const char *readable, const void **places)
{
    return shapes_walk(shapes, window, text, readable, places);
}

#endif
