/* The nodes that the compiler makes itself: the first family of the operator table. */
#ifndef ENGINE_CORE_H
#define ENGINE_CORE_H

#include "engine/operator.h"

/* OP_LOCAL_PATH's table. The first key is the local's own name. */
typedef struct {
    uint32_t count;
    Value keys[];
} Path;

/* OP_BROKEN's table. */
typedef struct {
    const char *message;
    const char *pointer;
    Position position;
} BuildError;

/* Its table is the arrexp_function. */
Value op_host(Context *context, const Node *node);

/* Its one argument is the node to report on. */
Value op_trace(Context *context, const Node *node);

#endif
