/*
 * Hints that name the command's options, which the library's messages cannot know about. source.c
 * has those about expressions, shell.c those about the command line, data.c those about the layout
 * of JSON, and formats.c those about text that is not JSON.
 */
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

/* A rough idea of a file's layout, to tell which option would read it. Nothing is validated. */
typedef struct {
    char first;   /* the first byte of the first value; a space if there is none */
    bool several; /* another value follows the first */
    bool in_line; /* the first value has a line to itself */

    /* The longest array under a path of keys in the first value, and that path; NULL if none. */
    const char *array, *array_end;
    char path[SURVEY_PATH_SIZE];
} LayoutSurvey;

/* Looks at the start of a text. Once `several` is true, more text would change nothing. */
LayoutSurvey survey_text(const char *text, size_t length);

/* Returns the end of the value at `at`, which is before `end`. Nothing is validated. */
const char *skip_value(const char *at, const char *end);

/* Whether a word is roughly a number or a literal, unlike a date or an IP address. */
bool is_json_word(const char *at, const char *end);

/* These give a hint, or NULL, if a text that failed to parse is in another format. */
const char *hint_for_yaml(const Snippet *start);
const char *hint_for_other_format(const arrexp_error *error, const DataFile *file,
                                  const Snippet *record);

/* Gives a hint, or NULL, if a source compiles but a shell seems to have removed its wildcard. */
const char *hint_for_lost_wildcard(const Expression *expression, size_t number);

/* Adds a hint if the shell or --arg seems to have caused an error or a warning. */
void add_command_line_hint(Text *text, const arrexp_error *error, const Expression *expression);

/* Adds a line with a hint, unless the hint is NULL. */
void add_hint(Text *text, const char *hint);

/* These add a hint, if they have one, for a clause, a rule, the main expression or a record. */
void add_syntax_hint(Text *text, const arrexp_error *error, const Options *options,
                     const Snippet *source);
void add_rule_hint(Text *text, const arrexp_error *error, const Options *options,
                   const Snippet *source);
void add_expression_hint(Text *text, const arrexp_error *error, const Options *options,
                         const Snippet *source);
void add_record_hint(Text *text, const arrexp_error *error, const Expression *expression,
                     const DataFile *file, const Snippet *record);

/* The same for a stream that could not find its array, or the end of a record. */
void add_hint_for_no_array(Text *text, const DataFile *file, const LayoutSurvey *survey);
void add_hint_for_framing(Text *text, const arrexp_error *error, const DataFile *file,
                          const Snippet *snippet);

#endif
