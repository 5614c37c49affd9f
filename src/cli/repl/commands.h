/* The REPL's own commands, such as :data and :next. */
#ifndef CLI_REPL_COMMANDS_H
#define CLI_REPL_COMMANDS_H

#include "cli/repl/session.h"

/* Obeys a line that is a command, and may change its bytes. Returns false for any other text. */
bool command_run(Session *session, Text *line);

/* The name of a command, with its colon; NULL past the last. */
const char *command_name(size_t index);

#endif
