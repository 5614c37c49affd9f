#include "stream/place.h"

#include "base/utf8.h"

#include <string.h>

static size_t count_newlines(const char *text, size_t length)
{
    /* A count that fits in a byte lets the compiler add sixteen at a time. */
    const size_t stretch = 240;
    size_t count = 0;
    size_t at = 0;
    for (; length - at >= stretch; at += stretch) {
        uint8_t newlines = 0;
        for (size_t i = 0; i < stretch; i++)
            newlines = (uint8_t)(newlines + (text[at + i] == '\n'));
        count += newlines;
    }
    for (; at < length; at++)
        count += text[at] == '\n';
    return count;
}

arrexp_place place_across(const char *text, size_t length)
{
    const char *newline = memrchr(text, '\n', length);
    size_t lines = newline ? (size_t)(newline + 1 - text) : 0;
    return (arrexp_place){count_newlines(text, lines), utf8_count(text + lines, length - lines)};
}
