/* JavaScript's type coercions for scalars, which lenient programs and JSONLogic use. */
#ifndef VALUE_COERCE_H
#define VALUE_COERCE_H

#include "number/number.h"
#include "value/numeric.h"

/* Number(value), which may be NaN. Text gives a 64-bit integer if `numbers` allows those. */
Value js_number(Value value, NumberMode numbers);

/* parseFloat(text): the number that a string starts with, or NaN. */
Value js_parse_float(Value text);

/* String(value). A number's text is written to `room`. */
Value coerce_text(Value value, char room[NUMBER_SIZE]);

/* Whether a string starts as a JSON array or object would. */
bool looks_like_json(Value text);

/* Trims a string, and says whether what is left is a decimal number such as -1.5e3, .5 or 5. */
bool trim_to_decimal(Value *text);

#endif
