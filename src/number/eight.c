#include "number/eight.h"

/* Entry n holds the three digits of n, a byte for each, with the hundreds lowest. */
/* clang-format off */
#define ONES(n) (n), (n) | 1 << 16, (n) | 2 << 16, (n) | 3 << 16, (n) | 4 << 16, \
                (n) | 5 << 16, (n) | 6 << 16, (n) | 7 << 16, (n) | 8 << 16, (n) | 9 << 16
#define TENS(n) ONES(n), ONES((n) | 1 << 8), ONES((n) | 2 << 8), ONES((n) | 3 << 8), \
                ONES((n) | 4 << 8), ONES((n) | 5 << 8), ONES((n) | 6 << 8), ONES((n) | 7 << 8), \
                ONES((n) | 8 << 8), ONES((n) | 9 << 8)

const uint32_t three_digits[1000] = {
    TENS(0), TENS(1), TENS(2), TENS(3), TENS(4), TENS(5), TENS(6), TENS(7), TENS(8), TENS(9),
};
/* clang-format on */
