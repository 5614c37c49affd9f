/* What Tab offers in the REPL: operators, fields, commands and their arguments. */
#ifndef CLI_REPL_COMPLETION_H
#define CLI_REPL_COMPLETION_H

#include "cli/repl/session.h"

typedef struct {
    const char *word; /* the end of the typed text, which each name would replace */
    size_t length;
    size_t count; /* of the names that start with the word */
    Text shared;  /* what all of them start with */
    Text list;    /* the first few, for people to read */
} Completion;

/* Finds the names that could finish a line. Release them with completion_free(). */
Completion completion_find(const Session *session, const char *line, const char *cursor);

void completion_free(Completion *completion);

#endif
