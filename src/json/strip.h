/*
 * Strips the scalars from a chunk of JSON Lines, and validates them.
 *
 * What is left of a line is its skeleton: the keys, punctuation and white space, with one
 * placeholder byte for each scalar. `{"id":17,"tags":["a",null]}` leaves `{"id":_,"tags":[_,_]}`.
 * Nothing here checks the grammar around the scalars, which json/skeleton.h does by comparing whole
 * skeletons. A key is never stripped from a valid line. A string that follows a container in an
 * array may be taken for a key, which only makes that skeleton rarer.
 */
#ifndef JSON_STRIP_H
#define JSON_STRIP_H

#include "base/bytes.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define STRIP_TARGET                                                                        \
    __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2,gfni," \
                          "vpclmulqdq,pclmul,bmi,bmi2,popcnt")))
#define VECTOR INLINE STRIP_TARGET

enum {
    LARGEST_CHUNK = 16 << 10,
    REGISTER_SIZE = 64,
    STRIPE_SIZE = 8 * REGISTER_SIZE, /* a register holds a bit for each of this many bytes */
    STRIP_PADDING = 2 * REGISTER_SIZE
};

typedef uint64_t Plane __attribute__((vector_size(REGISTER_SIZE), aligned(REGISTER_SIZE)));

/* Each list has room for whole registers to be read and written past its end. */
typedef struct {
    char skeletons[LARGEST_CHUNK + STRIP_PADDING];        /* each with its newline */
    uint16_t newlines[LARGEST_CHUNK / 2 + STRIP_PADDING]; /* offsets in `skeletons` */
    uint16_t starts[LARGEST_CHUNK / 2 + STRIP_PADDING];   /* of the text's scalars and newlines */

    /* These are working space. A suspect is a register with an escape or a byte above 127. */
    Plane planes[LARGEST_CHUNK / STRIPE_SIZE][8];
    char tokens[LARGEST_CHUNK + STRIPE_SIZE]; /* the numbers and words, each with the next byte */
    uint64_t suspect_offsets[LARGEST_CHUNK / REGISTER_SIZE];
    uint64_t suspect_escapes[LARGEST_CHUNK / REGISTER_SIZE]; /* a bit for each escaped byte */

    size_t line_count, suspect_count;
    size_t skeletons_size, tokens_size;
} Stripped;

/*
 * The text ends with a newline, and STRIP_PADDING bytes after it may be read. Returns true only if
 * all of its strings, numbers and words are valid. It also declines a lone surrogate, which may
 * have to be repaired, runs of lines of a byte or none, and some numbers of over 64 digits.
 */
bool strip_lines(Stripped *out, const char *text, size_t size);

VECTOR __m512i load_register(const void *at)
{
    return _mm512_loadu_si512(at);
}

/* A bit for each of the first `count` bytes of a register. */
VECTOR uint64_t first_bytes(size_t count)
{
    return _bzhi_u64(UINT64_MAX, (unsigned)(count < REGISTER_SIZE ? count : REGISTER_SIZE));
}

#endif

#endif
