#include "cli/place.h"

#include <string.h>

Place place_after(Place from, const char *text, size_t length)
{
    const char *end = text + length;
    for (const char *newline; (newline = memchr(text, '\n', (size_t)(end - text)));) {
        from = (Place){from.line + 1, 0};
        text = newline + 1;
    }
    for (; text < end; text++)
        from.column += (*text & 0xC0) != 0x80;
    return from;
}
