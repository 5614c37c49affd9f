/*
 * Warnings about an expression that is valid but probably not what its author meant. Each function
 * returns false only if compiling must stop: warnings are denied, or memory has run out.
 */
#ifndef COMPILE_WARN_H
#define COMPILE_WARN_H

#include "compile/call.h"

/* Looks at a string that is an expression, and not a wildcard. */
bool warn_of_string(Compiler *compiler, const Origin *origin, Value text);

/* Looks at a call whose arguments are compiled. It has bound the locals from `depth` on. */
bool warn_of_call(const Call *call, uint32_t depth);

/* Looks at a loop's body, whose item is the innermost name. A key is never meant to be constant. */
bool warn_of_body(Compiler *compiler, const Node *body, bool is_key);

/* Gives the warning, if any, that a front end noted on a formula. */
bool warn_of_note(Compiler *compiler, const Origin *origin, const cJSON *formula);

/* Gives a warning of an operator's own. */
bool warn_at(Compiler *compiler, const Origin *origin, const char *message);

bool warn_of_empty_source(Compiler *compiler);

#endif
