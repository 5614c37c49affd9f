#include "support/columns.h"

#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *add_buffer(Columns *columns, size_t count, size_t size)
{
    columns->buffers = resize(columns->buffers, columns->buffer_count + 1, sizeof(void *));
    return columns->buffers[columns->buffer_count++] = allocate(count, size);
}

/*
 * Returns the type of an Arrow array that can hold all the values, or ARREXP_ERROR if there is
 * none.
 */
static arrexp_type shared_type(const arrexp_value *values, size_t count)
{
    arrexp_type type = ARREXP_NULL;
    size_t nulls = 0;
    for (size_t i = 0; i < count; i++) {
        if (values[i].type == ARREXP_NULL)
            nulls++;
        else if (type == ARREXP_NULL)
            type = values[i].type;
        else if (values[i].type != type)
            return ARREXP_ERROR;
    }
    return type > ARREXP_STRING || (type == ARREXP_MISSING && nulls) ? ARREXP_ERROR : type;
}

static uint8_t *bits_for(Columns *columns, const arrexp_value *values, size_t count, bool validity)
{
    uint8_t *bits = add_buffer(columns, (count + 7) / 8, 1);
    for (size_t i = 0; i < count; i++) {
        /*
         * The bytes under a null must be ignored, so they get a value that would show if they were
         * read.
         */
        bool null = values[i].type == ARREXP_NULL;
        bits[i / 8] |= (uint8_t)((validity ? !null : null || values[i].as.boolean) << i % 8);
    }
    return bits;
}

static double *numbers_for(Columns *columns, const arrexp_value *values, size_t count)
{
    double *numbers = add_buffer(columns, count, sizeof *numbers);
    for (size_t i = 0; i < count; i++)
        numbers[i] = values[i].type == ARREXP_NUMBER ? values[i].as.number
                     : i % 2                         ? 1
                                                     : (double)NAN;
    return numbers;
}

static void add_strings(Columns *columns, arrexp_column *column, const arrexp_value *values,
                        size_t count)
{
    int32_t *offsets = add_buffer(columns, count + 1, sizeof *offsets);
    for (size_t i = 0; i < count; i++)
        offsets[i + 1] = offsets[i] + (int32_t)values[i].length;
    char *bytes = add_buffer(columns, (size_t)offsets[count], 1);
    for (size_t i = 0; i < count; i++) {
        if (values[i].length)
            memcpy(bytes + offsets[i], values[i].as.string, values[i].length);
    }
    column->offsets = offsets;
    column->data = bytes;
}

static arrexp_column column_for(Columns *columns, const arrexp_value *values, size_t count)
{
    arrexp_column column = {.type = shared_type(values, count)};
    if (column.type == ARREXP_ERROR)
        column.values = values;
    else if (column.type == ARREXP_NUMBER)
        column.data = numbers_for(columns, values, count);
    else if (column.type == ARREXP_BOOLEAN)
        column.data = bits_for(columns, values, count, false);
    else if (column.type == ARREXP_STRING)
        add_strings(columns, &column, values, count);
    for (size_t i = 0; i < count && column.data && !column.validity; i++) {
        if (values[i].type == ARREXP_NULL)
            column.validity = bits_for(columns, values, count, true);
    }
    return column;
}

Columns columns_of(const arrexp_value *slots, size_t width, size_t rows, size_t offset)
{
    Columns columns = {.items = allocate(width, sizeof(arrexp_column)), .count = width};
    for (size_t i = 0; i < width; i++) {
        arrexp_value *values = add_buffer(&columns, offset + rows, sizeof *values);
        for (size_t at = 0; at < offset + rows; at++)
            values[at] = slots[(at < offset ? 0 : at - offset) * width + i];
        columns.items[i] = column_for(&columns, values, offset + rows);
        columns.items[i].offset = offset;
    }
    return columns;
}

void columns_free(Columns *columns)
{
    for (size_t i = 0; i < columns->buffer_count; i++)
        free(columns->buffers[i]);
    free(columns->buffers);
    free(columns->items);
}
