/* Rows of slots, laid out again as columns. */
#ifndef SUPPORT_COLUMNS_H
#define SUPPORT_COLUMNS_H

#include <arrexp/columns.h>

typedef struct {
    arrexp_column *items;
    size_t count;
    void **buffers; /* all that the columns point to */
    size_t buffer_count;
} Columns;

/*
 * There are `width` slots for each row. A column has Arrow's layout if its values allow that, and
 * starts at `offset` in buffers that have no byte to spare, so that a sanitizer sees a stray read.
 */
Columns columns_of(const arrexp_value *slots, size_t width, size_t rows, size_t offset);

void columns_free(Columns *columns);

#endif
