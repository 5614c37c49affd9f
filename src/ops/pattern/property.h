/* The Unicode properties that \p{...} can name, in JavaScript's exact spellings. */
#ifndef OPS_PATTERN_PROPERTY_H
#define OPS_PATTERN_PROPERTY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* It is a binary property if it has a test, a script if it has one, and otherwise categories. */
typedef struct {
    bool (*test)(uint32_t code);
    const void *script;
    uint32_t categories; /* a bit for each general category */
    bool negated;
} Property;

/* Reads what stands between the braces. Returns what is wrong with it, or NULL. */
const char *property_read(const char *text, size_t length, Property *property);

bool property_holds(const Property *property, uint32_t code);

#endif
