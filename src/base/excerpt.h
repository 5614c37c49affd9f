/* Short, printable copies of users' text and values, for messages and traces. */
#ifndef BASE_EXCERPT_H
#define BASE_EXCERPT_H

#include "base/value.h"

enum {
    EXCERPT_SIZE = 80
};

/* Returned by value, so `excerpt(text, length).text` can be an argument to a format. */
typedef struct {
    char text[EXCERPT_SIZE];
} Excerpt;

/* Copies text into `size` bytes, escaping control characters and ending in "..." if it is cut. */
void excerpt_into(char *out, size_t size, const char *text, size_t length);

Excerpt excerpt(const char *text, size_t length);
Excerpt excerpt_name(const char *name);

/* The start of a value as it is written in a syntax. */
Excerpt excerpt_value(Value value, arrexp_syntax syntax);

/* "null", "boolean", "number", "string", "array" or "object". */
const char *type_name(arrexp_type type);

#endif
