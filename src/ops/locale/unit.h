/* The units of measurement that ECMA-402 sanctions. */
#ifndef OPS_LOCALE_UNIT_H
#define OPS_LOCALE_UNIT_H

#include <stdbool.h>
#include <stddef.h>

enum {
    UNIT_SIZE = sizeof "mile-scandinavian-per-mile-scandinavian"
};

/* Whether the text is a unit such as "liter", or two with "-per-" between them. */
bool is_unit(const char *text, size_t length);

/* Adds "; did you mean …?" to the error if the text, or a half of it, is near a unit. */
void suggest_unit(const char *text, size_t length);

#endif
