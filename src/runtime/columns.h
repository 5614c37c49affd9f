/* Running a program over columns: by blocks where that works, and otherwise by rows. */
#ifndef RUNTIME_COLUMNS_H
#define RUNTIME_COLUMNS_H

#include "runtime/context.h"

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
