/*
 * The kernels, written once in the compiler's vector types. A file that includes this defines
 * KERNELS, TARGET and LANES first, and afterwards signs_of().
 */
#include "columns/kernels.h"

typedef double Doubles __attribute__((vector_size(LANES * sizeof(double))));

/* A comparison gives all ones in each lane for which it holds. */
typedef int64_t Flags __attribute__((vector_size(LANES * sizeof(double))));

/* One bit for each lane of a comparison. */
INLINE TARGET unsigned signs_of(Flags flags);

INLINE TARGET Doubles load(const double *at)
{
    Doubles doubles;
    memcpy(&doubles, at, sizeof doubles);
    return doubles;
}

INLINE TARGET void store(double *at, Doubles doubles)
{
    memcpy(at, &doubles, sizeof doubles);
}

/* Zero for a finite number, and otherwise NaN. */
INLINE TARGET Doubles vanish(Doubles x)
{
    return x * 0.0;
}

/* Where the operands of min or max are equal, their bits are combined, so that 0 is above -0. */
INLINE TARGET Doubles apply(KernelOperation operation, Doubles a, Doubles b)
{
    switch (operation) {
    case KERNEL_ADD:
        return a + b;
    case KERNEL_SUBTRACT:
        return a - b;
    case KERNEL_MULTIPLY:
        return a * b;
    case KERNEL_DIVIDE:
        return a / b;
    case KERNEL_MIN:
        return (Doubles)(((Flags)a & ~(Flags)(a > b)) | ((Flags)b & ~(Flags)(a < b)));
    default:
        return (Doubles)(((Flags)a | (Flags)(a < b)) & ((Flags)b | (Flags)(a > b)));
    }
}

INLINE TARGET bool compute_with(KernelOperation operation, double *out, const double *a,
                                const double *b, size_t count)
{
    Flags seen = {0};
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i += LANES) {
        Doubles result = apply(operation, load(a + i), load(b + i));
        seen |= (Flags)vanish(result);
        store(out + i, result);
    }
    return !signs_of((Flags)((Doubles)seen != 0.0));
}

static TARGET bool compute(KernelOperation operation, double *out, const double *a, const double *b,
                           size_t count)
{
    switch (operation) {
    case KERNEL_ADD:
        return compute_with(KERNEL_ADD, out, a, b, count);
    case KERNEL_SUBTRACT:
        return compute_with(KERNEL_SUBTRACT, out, a, b, count);
    case KERNEL_MULTIPLY:
        return compute_with(KERNEL_MULTIPLY, out, a, b, count);
    case KERNEL_DIVIDE:
        return compute_with(KERNEL_DIVIDE, out, a, b, count);
    case KERNEL_MIN:
        return compute_with(KERNEL_MIN, out, a, b, count);
    default:
        return compute_with(KERNEL_MAX, out, a, b, count);
    }
}

INLINE TARGET Flags holds(Comparison comparison, Doubles a, Doubles b)
{
    if (comparison == KERNEL_EQUAL)
        return (Flags)(a == b);
    return comparison == KERNEL_LESS ? (Flags)(a < b) : (Flags)(a <= b);
}

INLINE TARGET Mask compare_with(Comparison comparison, const double *a, const double *b,
                                size_t count)
{
    Mask mask = NO_ROWS;
    for (size_t row = 0; row < count; row += WORD_ROWS) {
        uint64_t bits = 0;
#pragma GCC unroll 16
        for (size_t i = 0; i < WORD_ROWS; i += LANES)
            bits |= (uint64_t)signs_of(holds(comparison, load(a + row + i), load(b + row + i)))
                    << i;
        mask.words[row / WORD_ROWS] = bits;
    }
    return mask;
}

static TARGET Mask compare(Comparison comparison, const double *a, const double *b, size_t count)
{
    if (comparison == KERNEL_EQUAL)
        return compare_with(KERNEL_EQUAL, a, b, count);
    return comparison == KERNEL_LESS ? compare_with(KERNEL_LESS, a, b, count)
                                     : compare_with(KERNEL_LESS_OR_EQUAL, a, b, count);
}

static TARGET Mask not_finite(const double *numbers, size_t count)
{
    Flags seen = {0};
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i += LANES)
        seen |= (Flags)vanish(load(numbers + i));
    Mask mask = NO_ROWS;
    if (LIKELY(!signs_of((Flags)((Doubles)seen != 0.0))))
        return mask;
    for (size_t i = 0; i < count; i += LANES) {
        uint64_t bits = signs_of((Flags)(vanish(load(numbers + i)) != 0.0));
        mask.words[i / WORD_ROWS] |= bits << i % WORD_ROWS;
    }
    return mask;
}

static TARGET void fill(double *out, double number, size_t count)
{
    Doubles doubles = {0};
    for (size_t i = 0; i < LANES; i++)
        doubles[i] = number;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i += LANES)
        store(out + i, doubles);
}

const Kernels KERNELS = {compute, compare, not_finite, fill};
