/* Handing warnings to the host. A warning is written as the thread's error, and then given. */
#ifndef RUNTIME_WARN_H
#define RUNTIME_WARN_H

#include "runtime/context.h"

/* Gives the host the error that is set, as a warning. False if there was no memory to write it. */
bool warning_give(const arrexp_options *options, void *user);

/* Warns that a call looked for a key in a record that is an array, once for each context. */
COLD bool warn_of_array_record(Context *context, const Node *node);

#endif
