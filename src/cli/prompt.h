/* Reading the REPL's lines, from a person at a terminal or from a pipe. */
#ifndef CLI_PROMPT_H
#define CLI_PROMPT_H

#include "cli/text.h"

#include <arrexp/arrexp.h>

typedef enum {
    READ_LINE,
    READ_INTERRUPTED,
    READ_END,
    READ_FAILED
} Reading;

void prompt_open(void);
void prompt_close(void);

/* Adds a line, with its newline. The prompt shows on a terminal; Tab completes a syntax's names. */
Reading prompt_read(const char *prompt, arrexp_syntax syntax, Text *text);

#endif
