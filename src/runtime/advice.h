/* What to do about an argument of the wrong type. Advice that might mislead is left unsaid. */
#ifndef RUNTIME_ADVICE_H
#define RUNTIME_ADVICE_H

#include "runtime/operator.h"
#include "syntax/syntax.h"

/* What the row of the call says about this argument and type; NULL if it says nothing. */
const char *advice_of_row(const Origin *argument, arrexp_type got);

/* Adds the advice, if there is any, to the error's message. */
COLD void advise_on_type(const Syntax *syntax, const Node *argument, Types accepts, Value got);

#endif
