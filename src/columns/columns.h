/* Running a program over columns: by blocks where that works, and otherwise by rows. */
#ifndef COLUMNS_COLUMNS_H
#define COLUMNS_COLUMNS_H

#include "columns/block.h"
#include "program/context.h"

#include <arrexp/columns.h>

typedef struct {
    Context *context;
    const Program *program;
    const arrexp_column *columns; /* one for each slot, and checked */
    size_t row_count;
    arrexp_take_rows *take;
    void *user;
} ColumnJob;

bool run_columns(const ColumnJob *job);

/*
 * Evaluates a formula of the context's program over a block, of which only the rows and their
 * source are set. The results are left in the first of MOST_OPERANDS operands.
 */
void evaluate_block(const Context *context, const Formula *formula, Block *block,
                    Operand *operands);

#endif
