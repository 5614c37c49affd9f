/* Parses the command line, as the option table describes it. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/options.h"

/* Reports a failure, and returns its status. */
Status parse_arguments(Options *options, int argc, char **argv);

#endif
