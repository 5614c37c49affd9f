/* The command line, and the options that only describe the command. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/options.h"
#include "cli/output/console.h"

#include <arrexp/arrexp.h>

/* Fills in the options. Reports a mistake, and returns its status. */
Status parse_arguments(Options *options, int argc, char **argv);

/* These print --help, --version and --list-ops. */
Status show_help(void);
Status show_version(void);
Status show_operators(arrexp_syntax syntax);

#endif
