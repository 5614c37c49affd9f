/* Hints about the command's own options, which the library's messages cannot give. */
#ifndef CLI_HINT_H
#define CLI_HINT_H

#include "cli/data_file.h"
#include "cli/expression.h"
#include "cli/span.h"
#include "cli/survey.h"

/* Adds a line with a hint, unless that is NULL. */
void add_hint(Text *text, const char *hint);

/* Each adds a line with a hint, if there is one for the error. */
void add_syntax_hint(Text *text, const arrexp_error *error, const Options *options,
                     const Span *source);
void add_rule_hint(Text *text, const arrexp_error *error, const Options *options,
                   const Span *source);
void add_expression_hint(Text *text, const arrexp_error *error, const Options *options,
                         const Span *source);
void add_record_hint(Text *text, const arrexp_error *error, const Expression *expression,
                     const DataFile *file, const Span *record);

/* The same for a stream that cannot go on: it has not found its array, or has some other fault. */
void add_hint_for_no_array(Text *text, const DataFile *file, const Survey *survey);
void add_hint_for_framing(Text *text, const arrexp_error *error, const DataFile *file,
                          const Span *span);

#endif
