/* A rough look at the start of a file, to tell which option would read it. Nothing is validated. */
#ifndef CLI_SURVEY_H
#define CLI_SURVEY_H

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
} Survey;

/* Once `several` is true, more text would change nothing. */
Survey survey_text(const char *text, size_t length);

/* Whether every value in the text has a line to itself. */
bool is_json_lines(const char *text, size_t length);

#endif
