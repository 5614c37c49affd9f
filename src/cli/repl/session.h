/* What the REPL remembers from one entry to the next. */
#ifndef CLI_REPL_SESSION_H
#define CLI_REPL_SESSION_H

#include "cli/expression.h"
#include "cli/repl/records.h"

typedef struct {
    Options options;
    Expression expression; /* the last one entered, whose query is NULL unless it compiled */
    Records *records;      /* NULL until data is loaded */
    bool done;
} Session;

/*
 * Evaluates a text against the current record, and prints its results or its error. If the text is
 * incomplete and `more` lines may come, it prints nothing and returns false.
 */
bool session_enter(Session *session, const char *text, size_t length, bool more);

/* Evaluates the last expression again, if it compiled. */
void session_repeat(Session *session);

/* Replaces the data with a file's, laid out as `layout` asks. A failure keeps the old data. */
Status session_load(Session *session, const Options *layout, const char *path);

/* The current record. Its text is NULL if there is none. */
Snippet session_record(const Session *session);

void session_free(Session *session);

/* Runs a line that is a command, such as :next, and may modify it. Returns false for other text. */
bool command_run(Session *session, Text *line);

/* The name of a command, with its colon; NULL past the last. */
const char *command_name(size_t index);

#endif
