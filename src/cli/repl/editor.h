/* Line editing, history and completion for the REPL, from libedit. */
#ifndef CLI_REPL_EDITOR_H
#define CLI_REPL_EDITOR_H

#include "cli/repl/session.h"

/* The outcome of reading one line for the REPL. */
typedef enum {
    READ_LINE,
    READ_INTERRUPTED, /* by Ctrl-C */
    READ_END,
    READ_FAILED /* errno says why */
} LineStatus;

/* Returns false if the editor cannot be used. Call editor_close() in either case. */
bool editor_open(void);
void editor_close(void);

/* Shows the prompt, and appends a line and its newline. Tab completes names. */
LineStatus editor_read(const char *prompt, const Session *session, Text *text);

#endif
