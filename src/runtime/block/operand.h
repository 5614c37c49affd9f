/* Making, reading and merging the operands of a block. */
#ifndef RUNTIME_BLOCK_OPERAND_H
#define RUNTIME_BLOCK_OPERAND_H

#include "runtime/block/block.h"

#include <math.h>

INLINE void operand_start(Operand *operand, Layout layout)
{
    operand->layout = layout;
    operand->nulls = NO_ROWS;
    operand->longest = 0;
}

INLINE void operand_set_constant(Operand *operand, Value constant)
{
    operand_start(operand, LAYOUT_CONSTANT);
    operand->constant = constant;
    if (constant.type == ARREXP_NULL)
        operand->nulls = ALL_ROWS;
    else if (constant.type == ARREXP_STRING)
        operand->longest = constant.length;
}

INLINE void operand_set_truths(Operand *operand, Mask truths)
{
    operand_start(operand, LAYOUT_BOOLEANS);
    operand->truths = truths;
}

INLINE void operand_set_numbers(Operand *operand, const double *numbers)
{
    operand_start(operand, LAYOUT_NUMBERS);
    operand->numbers = numbers;
}

/* The type of every row that is not null; MISSING if each row has its own. */
INLINE arrexp_type operand_type(const Operand *operand)
{
    switch (operand->layout) {
    case LAYOUT_CONSTANT:
        return operand->constant.type;
    case LAYOUT_NUMBERS:
        return ARREXP_NUMBER;
    case LAYOUT_BOOLEANS:
        return ARREXP_BOOLEAN;
    case LAYOUT_TEXTS:
        return ARREXP_STRING;
    default:
        return ARREXP_MISSING;
    }
}

/* The value of a row that is live and not deferred. */
INLINE Value operand_at(const Operand *operand, size_t row)
{
    if (mask_has(&operand->nulls, row))
        return NULL_VALUE;
    switch (operand->layout) {
    case LAYOUT_CONSTANT:
        return operand->constant;
    case LAYOUT_NUMBERS:
        return make_number(operand->numbers[row]);
    case LAYOUT_BOOLEANS:
        return make_boolean(mask_has(&operand->truths, row));
    case LAYOUT_TEXTS: {
        const int32_t *offset = operand->texts.offsets + row;
        return make_string(operand->texts.bytes + offset[0], (size_t)(offset[1] - offset[0]));
    }
    default:
        return operand->values[row];
    }
}

/* Those of these rows, none of which may be deferred, whose value is truthy. */
Mask operand_truth(const Operand *operand, Mask rows);

/* Gives a double for every padded row, and defers those of these rows that hold no number. */
const double *operand_numbers(Block *block, Operand *operand, Mask rows);

/* Lays out these rows, none of which may be deferred, as values in the operand's own room. */
void operand_spread(Operand *operand, Mask rows);

/* An operand that is gathered from the branches of a choice, each of which gives some rows. */
typedef struct {
    Operand *out;
    Mask filled; /* the rows that have a value other than null so far */
} Merger;

INLINE Merger merger_start(Operand *out)
{
    operand_set_constant(out, NULL_VALUE);
    return (Merger){out, NO_ROWS};
}

void merger_add(Block *block, Merger *merger, const Operand *branch, Mask rows);

#endif
