/* Escapes and truncates text, so that a message can neither be too long nor upset a terminal. */
#include "base/excerpt.h"

#include "base/bytes.h"
#include "base/utf8.h"

static const char ellipsis[] = "...";

Pen pen_start(char *out, size_t size)
{
    return (Pen){out, out + size - sizeof ellipsis, false};
}

void pen_finish(const Pen *pen)
{
    *bytes_copy(pen->at, ellipsis, pen->cut ? sizeof ellipsis - 1 : 0) = '\0';
}

static void put(Pen *pen, const char *piece, size_t length)
{
    pen->cut = pen->cut || length > (size_t)(pen->end - pen->at);
    if (!pen->cut)
        pen->at = bytes_copy(pen->at, piece, length);
}

void pen_add_word(Pen *pen, const char *word)
{
    put(pen, word, strlen(word));
}

static void put_escape(Pen *pen, char letter, uint32_t code, unsigned digits)
{
    char escape[6] = {'\\', letter};
    for (unsigned i = 0; i < digits; i++)
        escape[2 + i] = "0123456789abcdef"[code >> 4 * (digits - 1 - i) & 15];
    put(pen, escape, 2 + digits);
}

/* Controls, line separators, and the marks that reorder text on a screen. */
static bool is_unprintable(uint32_t c)
{
    return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069) || c == 0xFEFF;
}

void pen_add_text(Pen *pen, const char *text, size_t length, bool quoted)
{
    for (size_t at = 0; at < length && !pen->cut;) {
        uint32_t code;
        size_t size = utf8_decode(text + at, text + length, &code);
        if (!size)
            put_escape(pen, 'x', code, 2);
        else if (code == '\n' || code == '\t')
            put_escape(pen, code == '\n' ? 'n' : 't', 0, 0);
        else if (is_unprintable(code))
            put_escape(pen, 'u', code, 4);
        else if (quoted && (code == '"' || code == '\\'))
            put_escape(pen, (char)code, 0, 0);
        else
            put(pen, text + at, size);
        at += size ? size : 1;
    }
}

void excerpt_into(char *out, size_t size, const char *text, size_t length)
{
    Pen pen = pen_start(out, size);
    pen_add_text(&pen, text, length, false);
    pen_finish(&pen);
}

Excerpt excerpt(const char *text, size_t length)
{
    Excerpt result;
    excerpt_into(result.text, sizeof result.text, text, length);
    return result;
}

Excerpt excerpt_name(const char *name)
{
    return excerpt(name, strnlen(name, EXCERPT_SIZE + 4));
}
