/* Reading the REPL's lines, from a person at a terminal or from a pipe. */
#ifndef CLI_REPL_PROMPT_H
#define CLI_REPL_PROMPT_H

#include "cli/repl/reading.h"
#include "cli/repl/session.h"

void prompt_open(void);
void prompt_close(void);

/* Appends a line and its newline. A terminal shows the prompt and completes names. */
Reading prompt_read(const char *prompt, const Session *session, Text *text);

#endif
