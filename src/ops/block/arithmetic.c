/* Arithmetic over a block. */
#include "ops/block/functions.h"

#include "runtime/block/operand.h"

static void defer_not_finite(Block *block, const double *numbers, const Mask *live)
{
    block_defer(block, mask_and(*live, block->kernels->not_finite(numbers, block->padded)));
}

/* The results go to the operand's room. */
static const double *compute(Block *block, Arithmetic operation, const double *a, const double *b,
                             const Mask *live, Operand *out)
{
    double *results = out->room.numbers;
    if (!block->kernels->compute(operation, results, a, b, block->padded))
        defer_not_finite(block, results, live);
    return results;
}

static void combine(Block *block, const Node *node, const Mask *live, Operand *out,
                    Arithmetic operation)
{
    const double *total = block_numbers(block, &node->args[0], *live, out);
    for (uint32_t i = 1; i < node->count; i++) {
        const double *next = block_numbers(block, &node->args[i], *live, out + 1);
        total = compute(block, operation, total, next, live, out);
    }
    /* Alone, an argument is negated as -1 times it, or inverted as 1 over it. */
    if (node->count == 1 && (operation == KERNEL_SUBTRACT || operation == KERNEL_DIVIDE)) {
        bool negating = operation == KERNEL_SUBTRACT;
        double *units = out[1].room.numbers;
        block->kernels->fill(units, negating ? -1 : 1, block->padded);
        total = compute(block, negating ? KERNEL_MULTIPLY : KERNEL_DIVIDE, units, total, live, out);
    }
    operand_set_numbers(out, total);
}

INLINE void apply(Block *block, const Node *node, const Mask *live, Operand *out,
                  double (*function)(double))
{
    const double *numbers = block_numbers(block, &node->args[0], *live, out);
    for (size_t row = 0; row < block->padded; row++)
        out->room.numbers[row] = function(numbers[row]);
    defer_not_finite(block, out->room.numbers, live);
    operand_set_numbers(out, out->room.numbers);
}

#define DEFINE_BLOCK(name, form, operation)                                   \
    void name(Block *block, const Node *node, const Mask *live, Operand *out) \
    {                                                                         \
        form(block, node, live, out, operation);                              \
    }

DEFINE_BLOCK(block_add, combine, KERNEL_ADD)
DEFINE_BLOCK(block_subtract, combine, KERNEL_SUBTRACT)
DEFINE_BLOCK(block_multiply, combine, KERNEL_MULTIPLY)
DEFINE_BLOCK(block_divide, combine, KERNEL_DIVIDE)
DEFINE_BLOCK(block_min, combine, KERNEL_MIN)
DEFINE_BLOCK(block_max, combine, KERNEL_MAX)
DEFINE_BLOCK(block_abs, apply, fabs)
DEFINE_BLOCK(block_sqrt, apply, sqrt)
DEFINE_BLOCK(block_floor, apply, floor)
DEFINE_BLOCK(block_ceil, apply, ceil)
DEFINE_BLOCK(block_trunc, apply, trunc)
