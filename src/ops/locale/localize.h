/*
 * The options of number-format, and formatting by them. Each option is an expression, and becomes
 * an argument of the call's node, after the number and in the order in which they are written.
 */
#ifndef OPS_LOCALE_LOCALIZE_H
#define OPS_LOCALE_LOCALIZE_H

#include "compile/call.h"
#include "ops/locale/style.h"
#include "program/context.h"

extern const OptionName style_option_names[];

/* Checks that a call's options can go together, and charges for them. */
bool options_admit(Call *call);

/* Evaluates the options. */
bool options_read(Context *context, const Node *node, NumberStyle *style);

/* Evaluates only the options that are constant. */
bool options_read_constants(Context *context, const Node *node, NumberStyle *style);

/* Formats a finite double or an int64 through the back end. */
Value localize(Context *context, const Node *node, Value number, const NumberStyle *style);

#endif
