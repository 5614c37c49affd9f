/*
 * Vectorised evaluation: running a tree over a block of up to 256 rows at once.
 *
 * This is the evaluator's own recursion, through a second function that an operator may have. The
 * function is given a mask of the live rows, which are those that would reach its node, and leaves
 * their values in an operand.
 *
 * Such a function never fails and has no side effect. A row that is at all unusual, with an
 * unexpected type or a result that is not finite, is deferred: it is evaluated afterwards by the
 * ordinary functions, which alone define the meaning. So is any row that reaches a node with no
 * block function. An operand's value is undefined for a row that is deferred or not live.
 */
#ifndef COLUMNS_BLOCK_H
#define COLUMNS_BLOCK_H

#include "columns/kernels.h"
#include "program/operator.h"

#include <arrexp/columns.h>

#include <math.h>

enum {
    MOST_OPERANDS = 32, /* rows that reach a node which would need more are deferred */
    TEMPORARIES = 2     /* a block function may use this many operands after its own */
};

typedef enum {
    LAYOUT_CONSTANT,
    LAYOUT_NUMBERS,
    LAYOUT_BOOLEANS,
    LAYOUT_TEXTS,
    LAYOUT_VALUES
} Layout;

/* Strings in Arrow's layout. */
typedef struct {
    const char *bytes;
    const int32_t *offsets; /* from the block's first row */
    int32_t end;            /* of the bytes that may be read */
} Texts;

/* A value for each row: null, a boolean, a finite double or a string. */
struct Operand {
    Layout layout;
    Mask nulls;     /* exactly the rows that are null; the data is undefined for them */
    size_t longest; /* no string has more bytes */
    union {
        Value constant;
        const double *numbers;
        Mask truths;
        Texts texts;
        const Value *values;
    };
    union {
        double numbers[BLOCK_ROWS];
        Value values[BLOCK_ROWS];
        Mask masks[BLOCK_ROWS / 2];
    } room;
};

struct Block {
    const Kernels *kernels;
    BlockRun *load;               /* if set, it reads the slots, and there are no columns */
    const arrexp_column *columns; /* by slot */
    size_t row_count;             /* of the columns */
    size_t first, count;          /* the block's rows among those */
    size_t padded;                /* the count, rounded up to whole words of a mask */
    Mask deferred;
    uint64_t steps; /* a lower bound on the steps that each row has left */
    const Operand *operands_end;
};

/* Evaluates a node for the live rows. It may use the operands after `out` too. */
void block_eval(Block *block, const Node *node, Mask live, Operand *out);

/* The same, and gives the live rows whose value is truthy. */
Mask block_truth(Block *block, const Node *node, Mask live, Operand *out);

/* The same, deferring the rows whose value is not a number. Gives a double for every padded row. */
const double *block_numbers(Block *block, const Node *node, Mask live, Operand *out);

INLINE void block_defer(Block *block, Mask rows)
{
    block->deferred = mask_or(block->deferred, rows);
}

/*
 * Charges the most steps that the ordinary function could take for one row. If that is too many, it
 * defers every row and returns false.
 */
bool block_charge(Block *block, uint64_t steps);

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

/* Selects the truthy ones among `rows`, none of which may be deferred. */
Mask operand_truth(const Operand *operand, Mask rows);

/* Gives a double for every padded row, and defers any of `rows` that holds no number. */
const double *operand_numbers(Block *block, Operand *operand, Mask rows);

/* Converts `rows`, none of which may be deferred, to LAYOUT_VALUES in the operand's own room. */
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
