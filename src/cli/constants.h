/* --arg, --argjson and --argfile. */
#ifndef CLI_CONSTANTS_H
#define CLI_CONSTANTS_H

#include "cli/options.h"
#include "cli/output/console.h"

/* Adds a definition to the options, if its name is usable. A failure is reported. */
Status constants_define(Options *options, Definition definition);

/* Reads and checks the definitions, and sets the options' constants. A failure is reported. */
Status constants_load(Options *options);

void constants_release(Options *options);

/* The command's one clock, which `now` reads. It is the system's, unless --now has fixed it. */
/* Takes ISO 8601 text or milliseconds. It reports a failure, and must come before any thread. */
Status clock_fix(const char *time);

/* For arrexp_options. */
double clock_read(void *unused);

#endif
