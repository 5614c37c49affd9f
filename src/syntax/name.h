/* The lexical rules for names, such as unit_price, and for wildcards, such as $order.total. */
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

/* Whether text is a name that a wildcard can spell. */
bool is_plain_name(const char *text, size_t length);

/* Whether text is plain names joined by dots, so that a $ before it would make a wildcard. */
bool is_plain_path(const char *text, size_t length);

/* Whether text is a wildcard that could not be a price: "$a.b", but not "$5". */
bool is_named_wildcard(const char *text, size_t length);

/* Whether text looks like a wildcard but is not one: "$user-agent", but not the price "$5.00". */
bool is_false_wildcard(const char *text, size_t length);

/*
 * Whether a key can be written unquoted in brackets, as in Dala's [Unit Price]. It cannot if it is
 * empty, holds ']' or a control character, or looks quoted, which is far more likely a mistake.
 */
bool is_bare_key(const char *text, size_t length);

#endif
