/* JavaScript's conversions of scalars. */
#ifndef ENGINE_COERCE_H
#define ENGINE_COERCE_H

#include "base/number.h"
#include "engine/operator.h"

/* Number(value), which may be NaN. */
Value coerce_number(Context *context, const Node *node, Value value);

/* String(value). A number's text is written to `room`. */
Value coerce_text(Value value, char room[NUMBER_SIZE]);

/* Trims a string, and says whether what is left is a decimal number such as -1.5e3, .5 or 5. */
bool trim_to_decimal(Value *text);

#endif
