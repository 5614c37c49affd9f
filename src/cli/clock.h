/* The command's one clock, which `now` reads. It is the system's, unless --now has fixed it. */
#ifndef CLI_CLOCK_H
#define CLI_CLOCK_H

#include "cli/status.h"

/* Takes ISO 8601 text or milliseconds. It reports a failure, and must come before any thread. */
Status clock_fix(const char *time);

/* For arrexp_options. */
double clock_read(void *unused);

#endif
