/*
 * Evaluates one program over many rows that are held as columns.
 *
 * Arithmetic, comparison, logic and choice then run over hundreds of rows at a time. Any other work
 * is done a row at a time, and every row gives what arrexp_eval_slots() would give for it.
 */
#ifndef ARREXP_COLUMNS_H
#define ARREXP_COLUMNS_H

#include <arrexp/arrexp.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * The values of one variable in every row, or a run of results. It owns nothing. The buffers are
 * those of an Arrow array of float64, boolean, utf8 or null; bits are counted from the lowest.
 * Offsets and UTF-8 are trusted. A NaN or an infinity fails the rows that read it, unless the
 * program is lenient.
 */
typedef struct arrexp_column {
    arrexp_type type; /* NUMBER, BOOLEAN, STRING or NULL; or MISSING, if the data has no such key */
    const uint8_t *validity; /* a row is null if its bit is clear; NULL if no row is */
    const void *data;        /* doubles, bits, or the strings' bytes */
    const int32_t *offsets;  /* where each string starts in `data`, and where the last one ends */
    /* If this is set, it holds a value of any type for each row, and the above are not read. */
    const arrexp_value *values;
    size_t offset; /* the place of row 0 in each of the buffers */
} arrexp_column;

/* One row of a column. */
static inline arrexp_value arrexp_column_at(const arrexp_column *column, size_t row)
{
    size_t at = column->offset + row;
    if (column->values)
        return column->values[at];
    if (column->validity && !(column->validity[at / 8] >> at % 8 & 1))
        return arrexp_null();
    switch (column->type) {
    case ARREXP_NUMBER:
        return arrexp_number(((const double *)column->data)[at]);
    case ARREXP_BOOLEAN:
        return arrexp_boolean(((const uint8_t *)column->data)[at / 8] >> at % 8 & 1);
    case ARREXP_STRING:
        return arrexp_string((const char *)column->data + column->offsets[at],
                             (uint32_t)(column->offsets[at + 1] - column->offsets[at]));
    default:
        return column->type == ARREXP_NULL ? arrexp_null() : arrexp_missing();
    }
}

/*
 * Takes the results of `count` rows, of which row `first` is row 0 of `results`. They hold until
 * it returns, and are numbers or booleans in Arrow's layout, or else `values`. A row that fails
 * comes alone, as an ARREXP_ERROR, and arrexp_last_error() says why. Return false to stop. The
 * context may be used for arrexp_to_json(), but not to evaluate.
 */
typedef bool arrexp_take_rows(size_t first, size_t count, const arrexp_column *results, void *user);

/*
 * Evaluates `row_count` rows, given a column for each of the program's variables, and passes the
 * results to `take` in order. Each row has its own limits. Of a Dala source, this evaluates the
 * first formula. Returns false if `take` stopped it, or if it could not start: then
 * arrexp_last_error() says why.
 */
ARREXP_API bool arrexp_eval_columns(arrexp_context *context, const arrexp_program *program,
                                    const arrexp_column *columns, size_t column_count,
                                    size_t row_count, arrexp_take_rows *take, void *user);

#ifdef __cplusplus
}
#endif

#endif
