/* Errors as "file:line:column: message", with the line of text, a caret and a next step. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "cli/expression.h"
#include "cli/place.h"

/* Where records come from. */
typedef struct {
    const char *name;
    const char *encoding; /* NULL for UTF-8 */
    Layout layout;
    Place place; /* what the places of its spans count from */
} DataFile;

/* Report arrexp_last_error(), and return its exit status. */
Status report_compiling(const Expression *expression);
Status report_evaluating(const Expression *expression, const DataFile *file, const Span *record);

/* Reports a fault at an offset in a span of data. */
void report_data(const DataFile *file, const Span *span, size_t offset, const char *message);

/* Adds "file:line" for a record in a stream, with the column too if it is an array's element. */
void add_record_place(Text *text, const DataFile *file, const Span *record);

#endif
