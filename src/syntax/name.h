/* Names and wildcards. */
#ifndef SYNTAX_NAME_H
#define SYNTAX_NAME_H

#include <stdbool.h>
#include <stddef.h>

/* The end of the letters (of any script), digits, '_' and `also` characters at `text`. */
const char *name_end(const char *text, const char *end, const char *also);

bool starts_with_digit(const char *text, const char *end);

/* The end of the longest wildcard, such as $a or $a.b.0, that starts at `text`; or NULL. */
const char *wildcard_end(const char *text, const char *end);

bool is_wildcard(const char *text, size_t length);

#endif
