#include "support/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    abort();
}

void *resize(void *memory, size_t count, size_t size)
{
    memory = reallocarray(memory, count ? count : 1, size);
    if (!memory)
        die("the test is out of memory");
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return memset(resize(NULL, count, size), 0, count * size);
}

char *exact_copy(const char *bytes, size_t length)
{
    return bytes ? memcpy(resize(NULL, length, 1), bytes, length) : NULL;
}

void text_append(Text *text, const char *bytes, size_t length)
{
    if (!text->bytes || text->length + length >= text->capacity) {
        text->capacity = 2 * (text->length + length) + 1;
        text->bytes = resize(text->bytes, text->capacity, 1);
    }
    if (length)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string)
{
    text_append(text, string, strlen(string));
}

void text_repeat(Text *text, const char *string, size_t count)
{
    size_t length = strlen(string);
    for (size_t i = 0; i < count; i++)
        text_append(text, string, length);
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *piece;
    int length = vasprintf(&piece, format, arguments);
    va_end(arguments);
    if (length < 0)
        die("the test is out of memory");
    text_append(text, piece, (size_t)length);
    free(piece);
}

void text_free(Text *text)
{
    free(text->bytes);
    *text = (Text){0};
}

Text text_of(const char *bytes, size_t length)
{
    Text text = {0};
    text_append(&text, bytes, length);
    return text;
}

Text text_nested(const char *open, const char *core, const char *close, size_t depth)
{
    Text text = {0};
    text_repeat(&text, open, depth);
    text_add(&text, core);
    text_repeat(&text, close, depth);
    return text;
}

const char *text_string(const Text *text)
{
    return text->bytes ? text->bytes : "";
}

bool text_equal(const Text *a, const Text *b)
{
    return a->length == b->length && memcmp(text_string(a), text_string(b), a->length) == 0;
}
