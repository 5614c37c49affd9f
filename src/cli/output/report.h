/* Reports errors as "file:line:column: message", with the line of text, a caret and a hint. */
#ifndef CLI_OUTPUT_REPORT_H
#define CLI_OUTPUT_REPORT_H

#include "cli/expression.h"
#include "cli/input/input.h"
#include "cli/text.h"

#include <arrexp/stream.h>

/* The exit status for an error. Each function below that reports one returns this. */
Status report_status(const arrexp_error *error);

/* Reports arrexp_last_error(), after any warnings. */
Status report_compiling(Expression *expression);

/* Reports an error in the expression, or in the rule or clause that its `rule` names. */
Status report_expression(const Expression *expression, const arrexp_error *error);

/* Reports the error of a record, whether its place is in the record or in the expression. */
Status report_evaluating(const Expression *expression, const DataFile *file, const Snippet *record,
                         const arrexp_error *error);

/* Adds a hint to what has just been reported. */
void report_hint(const char *hint);

/* Reports and forgets the warnings that compiling gave. */
void report_warnings(Expression *expression);

/* Reports and forgets the warnings that evaluating a record left in a sink. */
void report_record_warnings(const Expression *expression, Sink *sink, const DataFile *file,
                            const Snippet *record);

/* Reports an error whose place counts from the start of a snippet. */
Status report_data(const DataFile *file, const Snippet *snippet, const arrexp_error *error);

/* Adds a record's "file:line", and its column too if records need not start a line. */
void add_record_place(Text *text, const DataFile *file, const Snippet *record);

/* Reports why a stream failed. It may read more of the input, to find a hint. */
Status report_framing(const DataFile *file, InputFile *input, const arrexp_stream *stream,
                      arrexp_stream_status status);

#endif
