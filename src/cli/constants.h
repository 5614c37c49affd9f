/* --arg, --argjson and --argfile. */
#ifndef CLI_CONSTANTS_H
#define CLI_CONSTANTS_H

#include "cli/options.h"

/* Adds a definition to the options, if its name is usable. A failure is reported. */
Status constants_define(Options *options, Definition definition);

/* Reads and checks the definitions, and sets the options' constants. A failure is reported. */
Status constants_load(Options *options);

void constants_release(Options *options);

#endif
