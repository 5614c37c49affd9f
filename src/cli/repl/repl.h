/* --repl: evaluates each expression as it is typed. */
#ifndef CLI_REPL_REPL_H
#define CLI_REPL_REPL_H

#include "cli/options.h"

Status run_repl(const Options *options);

#endif
