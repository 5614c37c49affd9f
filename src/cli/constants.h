/* The values that the user gives the expression: --arg, --argjson, --argfile and --now. */
#ifndef CLI_CONSTANTS_H
#define CLI_CONSTANTS_H

#include "cli/options.h"
#include "cli/output/console.h"

/* Adds a definition to the options, or reports that its name is unusable. */
Status constants_define(Options *options, Definition definition);

/* Reads and checks the definitions, and builds the options' constants. Reports a failure. */
Status constants_load(Options *options);

void constants_release(Options *options);

/*
 * Fixes the clock at an ISO 8601 time or a number of milliseconds. Reports a failure. Call it
 * before any thread starts.
 */
Status clock_fix(const char *time);

/* The library's `clock` callback. It reads the system's clock, unless --now has fixed the time. */
double clock_read(void *unused);

#endif
