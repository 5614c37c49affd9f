/*
 * Memory and growing text for tests. None of it calls malloc or realloc by name, so the allocation
 * test, which wraps those, fails only the library's calls.
 */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof *(array))

/*
 * A growing text. It is NUL-terminated after any append, even of nothing. A zeroed one has no
 * bytes.
 */
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} Text;

/* Prints a line on standard error and aborts. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* These die if there is no memory. Release what they return with free(). */
void *resize(void *memory, size_t count, size_t size);
void *allocate(size_t count, size_t size);

/* A copy with nothing after it, so that a sanitizer sees any read past its end. */
char *exact_copy(const char *bytes, size_t length);

void text_append(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_repeat(Text *text, const char *string, size_t count);
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_free(Text *text);

Text text_of(const char *bytes, size_t length);

/* `open` and `close` repeated `depth` times around `core`. */
Text text_nested(const char *open, const char *core, const char *close, size_t depth);

/* The contents as a string; "" if there are none. */
const char *text_string(const Text *text);

bool text_equal(const Text *a, const Text *b);

#endif
