/* The kernels for any processor. The compiler splits the vectors if there are no such registers. */
#define KERNELS kernels_portable
#define TARGET
#define LANES 2

#include "columns/kernels_body.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

INLINE unsigned signs_of(Flags flags)
{
#if defined(__SSE2__)
    return (unsigned)_mm_movemask_pd((__m128d)flags);
#else
    return (unsigned)((flags[0] & 1) | (flags[1] & 2));
#endif
}
