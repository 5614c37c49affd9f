/* What the command says about itself. */
#ifndef CLI_ABOUT_H
#define CLI_ABOUT_H

#include "cli/status.h"

#include <arrexp/arrexp.h>

Status show_help(void);
Status show_version(void);
Status show_operators(arrexp_syntax syntax);

/* Writes the short usage to standard error. */
Status complain_of_usage(void);

#endif
