/* Short, printable copies of users' text, for messages and traces. */
#ifndef BASE_EXCERPT_H
#define BASE_EXCERPT_H

#include <stdbool.h>
#include <stddef.h>

enum {
    EXCERPT_SIZE = 80
};

/* It is returned by value, so `excerpt(text, length).text` can be an argument to a format. */
typedef struct {
    char text[EXCERPT_SIZE];
} Excerpt;

/* Copies text into `size` bytes, escaping control characters and ending in "..." if it is cut. */
void excerpt_into(char *out, size_t size, const char *text, size_t length);

Excerpt excerpt(const char *text, size_t length);

/* As excerpt(), for a NUL-terminated string. */
Excerpt excerpt_name(const char *name);

/* A pen builds an excerpt in pieces. Once one does not fit, it writes nothing more. */
typedef struct {
    char *at;
    char *end;
    bool cut;
} Pen;

Pen pen_start(char *out, size_t size);

/* Adds text of our own, whole or not at all. */
void pen_add_word(Pen *pen, const char *word);

/* Adds a user's text, escaped. If it is `quoted`, quotes and backslashes are escaped too. */
void pen_add_text(Pen *pen, const char *text, size_t length, bool quoted);

/* Adds "..." if anything was left out, and then a NUL. */
void pen_finish(const Pen *pen);

#endif
