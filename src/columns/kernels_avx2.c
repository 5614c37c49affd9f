/* The kernels in 256-bit registers, which processors with AVX-512 use too. */
#include "columns/kernels.h"

#if defined(__x86_64__)

#define KERNELS kernels_avx2
#define TARGET __attribute__((target("avx2")))
#define LANES 4

#include "columns/kernels_body.h"

#include <immintrin.h>

INLINE TARGET unsigned signs_of(Flags flags)
{
    return (unsigned)_mm256_movemask_pd((__m256d)flags);
}

#endif
