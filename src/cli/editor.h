/* Line editing, history and completion for the REPL, from libedit. */
#ifndef CLI_EDITOR_H
#define CLI_EDITOR_H

#include "cli/prompt.h"

/* False if it cannot be used. It needs editor_close() in any case. */
bool editor_open(void);
void editor_close(void);

/* As prompt_read(). */
Reading editor_read(const char *prompt, arrexp_syntax syntax, Text *text);

#endif
