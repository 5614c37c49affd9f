/* A rough look at the start of a file, to tell which option would read it. Nothing is validated. */
#ifndef CLI_HINTS_HINTS_H
#define CLI_HINTS_HINTS_H

#include "cli/expression.h"
#include "cli/input/input.h"
#include "cli/text.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    SURVEY_PATH_SIZE = 120
};

typedef struct {
    char first;   /* the first byte of the first value; a space if there is none */
    bool several; /* another value follows the first */
    bool in_line; /* the first value has a line to itself */

    /* The longest array that keys lead to in the first value; NULL if there is none. */
    const char *array, *array_end;
    char path[SURVEY_PATH_SIZE];
} LayoutSurvey;

/* Once `several` is true, more text would change nothing. */
LayoutSurvey survey_text(const char *text, size_t length);

/* Hints about the command's own options, which the library's messages cannot give. */
/* Adds a line with a hint, unless that is NULL. */
void add_hint(Text *text, const char *hint);

/* Each adds a line with a hint, if there is one for the error. */
void add_syntax_hint(Text *text, const arrexp_error *error, const Options *options,
                     const Snippet *source);
void add_rule_hint(Text *text, const arrexp_error *error, const Options *options,
                   const Snippet *source);
void add_expression_hint(Text *text, const arrexp_error *error, const Options *options,
                         const Snippet *source);
void add_record_hint(Text *text, const arrexp_error *error, const Expression *expression,
                     const DataFile *file, const Snippet *record);

/* The same for a stream that cannot go on: it has not found its array, or has some other fault. */
void add_hint_for_no_array(Text *text, const DataFile *file, const LayoutSurvey *survey);
void add_hint_for_framing(Text *text, const arrexp_error *error, const DataFile *file,
                          const Snippet *snippet);

#endif
