/* Parses the command line, as the option table describes it. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/options.h"
#include "cli/output/console.h"

#include <arrexp/arrexp.h>

/* Reports a failure, and returns its status. */
Status parse_arguments(Options *options, int argc, char **argv);

/* What the command says about itself. */
Status show_help(void);
Status show_version(void);
Status show_operators(arrexp_syntax syntax);

#endif
