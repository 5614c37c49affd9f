/* Builds values from JSON text that the scanner has validated. */
#ifndef JSON_READ_H
#define JSON_READ_H

#include "number/eight.h"
#include "value/heap.h"
#include "value/numeric.h"
#include "json/token.h"

/*
 * The value that starts at `text`. Strings without escapes point into the text. A token that no
 * value can hold exactly, such as 1e999 or a lone surrogate, becomes VALUE_FLAWED, unless it is a
 * number that the mode allows.
 */
Value json_read(Heap *heap, const char *text, const char *end, NumberMode numbers);

/* The fast path, for a scalar that needs no heap and is not flawed. Anything else gives MISSING. */
INLINE Value json_read_plain(const char *text, const char *end)
{
    if (*text == '"') {
        const char *close = find_special(text + 1, end, false);
        return *close == '"' ? make_string(text + 1, (size_t)(close - text - 1)) : MISSING;
    }
    if (*text <= '9') {
        double value;
        if (LIKELY(*text != '-' && end - text >= 8 &&
                   short_number_read(load64_ordered(text), &value)))
            return make_number(value);
        NumberReading number = number_read(text, end);
        return number.ordinary ? make_number(number.value) : MISSING;
    }
    if ((*text | 0x20) == '{')
        return MISSING;
    return *text == 'n' ? NULL_VALUE : make_boolean(*text == 't');
}

#endif
