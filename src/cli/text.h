/* Text for the command: a growable buffer, and helpers for showing text in messages. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include <arrexp/stream.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define PRINTF_LIKE(format_index, first) __attribute__((format(printf, format_index, first)))

/* A zeroed text is empty and ready to use. */
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
    bool failed; /* memory ran out, and later additions do nothing; check once, at the end */
} Text;

bool text_grow(Text *text, size_t extra);
void text_free(Text *text);

/* Makes room for `extra` bytes and a NUL. */
static inline bool text_reserve(Text *text, size_t extra)
{
    return extra < text->capacity - text->length || text_grow(text, extra);
}

static inline void text_add(Text *text, const void *bytes, size_t length)
{
    if (length && text_reserve(text, length)) {
        memcpy(text->bytes + text->length, bytes, length);
        text->length += length;
    }
}

static inline void text_add_string(Text *text, const char *string)
{
    text_add(text, string, strlen(string));
}

/* Adds a line and a newline. If memory runs out, it adds neither. */
static inline void text_add_line(Text *text, const char *line, size_t length)
{
    if (text_reserve(text, length + 1)) {
        memcpy(text->bytes + text->length, line, length);
        text->length += length;
        text->bytes[text->length++] = '\n';
    }
}

void text_format(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_format_list(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Adds a user's text with its control characters escaped. Returns its width in terminal columns. */
size_t text_add_printable(Text *text, const char *bytes, size_t length);

/* The same, but text longer than `most` bytes is cut between characters, and ends in "...". */
void text_add_shortened(Text *text, const char *bytes, size_t length, size_t most);

/* Adds UTF-8 text as a JSON string. */
void text_add_quoted(Text *text, const char *bytes, size_t length);

/* Counts lines and columns from `at`, which is at `place`, and returns the place of `end`. */
arrexp_place place_after(arrexp_place place, const char *at, const char *end);

static inline bool starts_character(char c)
{
    return (c & 0xC0) != 0x80;
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

static inline const char *skip_blanks(const char *at, const char *end)
{
    while (at < end && is_blank(*at))
        at++;
    return at;
}

/* A piece of a file, with the place where it starts. */
typedef struct {
    const char *text;
    size_t length;
    arrexp_place place;
} Snippet;

#endif
