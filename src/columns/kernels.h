/* The SIMD loops over a block's doubles. Every count is a multiple of WORD_ROWS. */
#ifndef COLUMNS_KERNELS_H
#define COLUMNS_KERNELS_H

#include "columns/mask.h"

typedef enum {
    KERNEL_ADD,
    KERNEL_SUBTRACT,
    KERNEL_MULTIPLY,
    KERNEL_DIVIDE,
    KERNEL_MIN,
    KERNEL_MAX
} KernelOperation;

typedef enum {
    KERNEL_EQUAL,
    KERNEL_LESS,
    KERNEL_LESS_OR_EQUAL
} Comparison;

typedef struct {
    /* `out` may be an operand. Returns whether every result is finite. */
    bool (*compute)(KernelOperation operation, double *out, const double *a, const double *b,
                    size_t count);
    Mask (*compare)(Comparison comparison, const double *a, const double *b, size_t count);
    Mask (*not_finite)(const double *numbers, size_t count);
    void (*fill)(double *out, double number, size_t count);
} Kernels;

extern HIDDEN const Kernels kernels_portable;

#if defined(__x86_64__)
extern HIDDEN const Kernels kernels_avx2;
#endif

#endif
