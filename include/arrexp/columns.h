/*
 * Evaluates one program over many rows of columnar data.
 *
 * Arithmetic, comparisons, logic and conditionals are vectorised: they run over hundreds of rows at
 * a time. Other operators run a row at a time. Either way, each row gives the same result as
 * arrexp_eval_slots() would.
 */
#ifndef ARREXP_COLUMNS_H
#define ARREXP_COLUMNS_H

#include <arrexp/arrexp.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * A view of one variable's values in every row, or of a batch of results. It owns nothing. The
 * buffers are those of an Arrow array of float64, boolean, utf8 or null, so bitmaps start at the
 * least significant bit. Any other type, such as int64 or large_string, would be misread. An empty
 * buffer may be NULL. Offsets and UTF-8 are not validated. A row that reads a NaN or an infinity
 * fails, unless the program is lenient.
 */
typedef struct arrexp_column {
    arrexp_type type; /* NUMBER, BOOLEAN, STRING or NULL; or MISSING, if the data has no such key */
    const uint8_t *validity; /* a row is null if its bit is clear; NULL if there are no nulls */
    const void *data;        /* doubles, bits, or the strings' bytes */
    const int32_t *offsets;  /* where each string starts in `data`, and where the last one ends */
    /* If set, this holds a value of any type for each row, and the fields above are ignored. */
    const arrexp_value *values;
    size_t offset; /* the index of row 0 in each of the buffers */
} arrexp_column;

/* Returns the value in one row of a column. */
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
 * Receives the results of `count` consecutive rows; row 0 of `results` is row `first` of the input.
 * The results are numbers or booleans in Arrow's layout, or else are in `values`, and are valid
 * until the callback returns. A row that fails is a batch by itself: its value is an ARREXP_ERROR,
 * and arrexp_last_error() says why. Return false to stop. The callback may use the context for
 * arrexp_to_json(), but not to evaluate.
 */
typedef bool arrexp_take_rows(size_t first, size_t count, const arrexp_column *results, void *user);

/*
 * Evaluates `row_count` rows, given a column for each of the program's variables, and passes the
 * results to `take` in order. The limits apply to each row separately. Only the first formula of a
 * Dala source is evaluated. Returns false if `take` stopped it, or if it could not start, in which
 * case arrexp_last_error() says why.
 */
ARREXP_API bool arrexp_eval_columns(arrexp_context *context, const arrexp_program *program,
                                    const arrexp_column *columns, size_t column_count,
                                    size_t row_count, arrexp_take_rows *take, void *user);

#ifdef __cplusplus
}
#endif

#endif
