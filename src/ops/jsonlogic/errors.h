/*
 * JSONLogic's errors. Each has a type, which starts its message. The type is also the error's
 * payload, so that `try` has it even when the message is never written.
 */
#ifndef OPS_JSONLOGIC_ERRORS_H
#define OPS_JSONLOGIC_ERRORS_H

#include "eval/eval.h"

extern const Value not_a_number;
extern const Value invalid_arguments;

/* Fails with "TYPE: 'operator' " and then the formatted message. */
COLD Value jsonlogic_fail(Context *context, const Node *node, const Value *type, const char *format,
                          ...) PRINTF(4);

/* Fails with "TYPE: 'operator' needs NEEDS, but got VALUE". */
COLD Value jsonlogic_refuse(Context *context, const Node *argument, const Value *type,
                            const char *needs, Value got);

#endif
