/*
 * Constant folding, done by the evaluator itself. A call that fails is left as it is, to fail if it
 * is ever reached. Each source has a small budget, and folding simply stops when that is gone. Once
 * the rules of a set have used several such budgets, each gets only as much as its text is long.
 */
#ifndef COMPILE_FOLD_H
#define COMPILE_FOLD_H

#include "compile/call.h"
#include "compile/compiler.h"

/* Sets the budget for the compiler's source. */
void fold_start(Compiler *compiler);

/*
 * Replaces a call of constants, which costs `cost` steps, with its value. With ARREXP_CHECK, it
 * also reports the errors that the constant arguments of any call make certain.
 */
bool fold_call(Call *call, uint64_t cost);

#endif
