/* Build errors for what is not a call of any operator, with a guess at what was meant. */
#ifndef COMPILE_UNKNOWN_H
#define COMPILE_UNKNOWN_H

#include "compile/compile.h"

/* Both return false. */
COLD bool refuse_unknown(const Compiler *compiler, const Node *node, const cJSON *call);
COLD bool refuse_object(const Compiler *compiler, const Origin *origin, const cJSON *object);

#endif
