/* Running a program over columns: by blocks where that works, and otherwise by rows. */
#ifndef COLUMNS_COLUMNS_H
#define COLUMNS_COLUMNS_H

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

#endif
