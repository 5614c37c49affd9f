/* Calls to the host's own functions. An OP_HOST node's table is the arrexp_function. */
#ifndef RUNTIME_HOST_H
#define RUNTIME_HOST_H

#include "runtime/context.h"

/* A checked copy of a value from the host, which holds to the end of the evaluation. */
Value host_keep(Context *context, Value value);

#endif
