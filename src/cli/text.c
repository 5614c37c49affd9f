/* Growing, formatting and escaping text. */
#include "cli/text.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unictype.h>
#include <unistr.h>
#include <uniwidth.h>

enum {
    HEADROOM = 256
};

bool text_grow(Text *text, size_t extra)
{
    size_t capacity = text->length + text->length / 4 + extra + HEADROOM;
    bool sane = !text->failed && extra < SIZE_MAX / 2 && text->length < SIZE_MAX / 4;
    char *bytes = sane ? realloc(text->bytes, capacity) : NULL;
    text->failed = !bytes;
    text->bytes = bytes ? bytes : text->bytes;
    text->capacity = bytes ? capacity : text->length;
    return !text->failed;
}

void text_free(Text *text)
{
    free(text->bytes);
    *text = (Text){0};
}

void text_format_list(Text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length > 0 && text_reserve(text, (size_t)length) &&
        vsnprintf(text->bytes + text->length, (size_t)length + 1, format, arguments) == length)
        text->length += (size_t)length;
}

void text_format(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_format_list(text, format, arguments);
    va_end(arguments);
}

size_t text_add_printable(Text *text, const char *bytes, size_t length)
{
    size_t width = 0;
    for (size_t at = 0; at < length;) {
        ucs4_t code;
        int size = u8_mbtoucr(&code, (const uint8_t *)bytes + at, length - at);
        size_t before = text->length;
        if (size < 0)
            text_format(text, "\\x%02x", (unsigned char)bytes[at]);
        else if (uc_is_cntrl(code) || uc_is_property_bidi_control(code) || code == 0xFEFF)
            text_format(text, "\\u%04x", (unsigned)code);
        if (text->length == before) {
            text_add(text, bytes + at, size < 0 ? 0 : (size_t)size);
            width += (size_t)abs(uc_width(code, "UTF-8"));
        } else {
            width += text->length - before;
        }
        at += size < 0 ? 1 : (size_t)size;
    }
    return width;
}

void text_add_shortened(Text *text, const char *bytes, size_t length, size_t most)
{
    size_t shown = length < most ? length : most;
    while (shown > 0 && shown < length && !starts_character(bytes[shown]))
        shown--;
    text_add_printable(text, bytes, shown);
    if (shown < length)
        text_add_string(text, "...");
}

void text_add_quoted(Text *text, const char *bytes, size_t length)
{
    text_add_string(text, "\"");
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '"' || bytes[i] == '\\')
            text_add_string(text, "\\");
        if ((unsigned char)bytes[i] < ' ')
            text_format(text, "\\u%04x", (unsigned)bytes[i]);
        else
            text_add(text, &bytes[i], 1);
    }
    text_add_string(text, "\"");
}

arrexp_place place_after(arrexp_place place, const char *at, const char *end)
{
    for (; at < end; at++)
        place = *at == '\n' ? (arrexp_place){place.line + 1, 0}
                            : (arrexp_place){place.line, place.column + starts_character(*at)};
    return place;
}
