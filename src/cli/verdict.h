/* --exit-status: whether any result, on any thread, was truthy. */
#ifndef CLI_VERDICT_H
#define CLI_VERDICT_H

#include "cli/options.h"

void verdict_note_truthy(void);

/* The status of a run in which nothing failed. */
Status verdict_status(const Options *options);

#endif
