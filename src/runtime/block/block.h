/*
 * Evaluating a tree over a block of rows at once.
 *
 * This is the evaluator's own recursion, through a second function that an operator's row may name.
 * It is given the rows that are live, which are those that would reach its node, and leaves their
 * values in an operand.
 *
 * Such a function never fails and has no effect. A row that is at all unusual, with an unexpected
 * type or a result that is not finite, is deferred: it is evaluated afterwards by the ordinary
 * functions, which alone define the meaning. So is any row that reaches a node with no block
 * function. What an operand holds for a row that is deferred or not live means nothing.
 */
#ifndef RUNTIME_BLOCK_BLOCK_H
#define RUNTIME_BLOCK_BLOCK_H

#include "runtime/block/kernels.h"
#include "runtime/operator.h"

#include <arrexp/columns.h>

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
    Mask nulls;     /* these rows are null, whatever the rest says, and no others are */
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
    const arrexp_column *columns; /* by slot */
    size_t row_count;             /* of the columns */
    size_t first, count;          /* the block's rows among those */
    size_t padded;                /* the count, rounded up to whole words of a mask */
    Mask deferred;
    uint64_t steps; /* that every row has left at least */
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
 * Pays the most steps that the ordinary function could take for one row. If that is too many, it
 * defers every row and returns false.
 */
bool block_spend(Block *block, uint64_t steps);

#endif
