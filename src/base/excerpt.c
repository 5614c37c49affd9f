#include "base/excerpt.h"

#include "base/number.h"
#include "base/utf8.h"

static const char ellipsis[] = "...";

/* Writes whole pieces until one does not fit, and nothing after that. */
typedef struct {
    char *at;
    char *end;
    bool cut;
} Pen;

static Pen pen_start(char *out, size_t size)
{
    return (Pen){out, out + size - sizeof ellipsis, false};
}

static void pen_finish(const Pen *pen)
{
    *bytes_copy(pen->at, ellipsis, pen->cut ? sizeof ellipsis - 1 : 0) = '\0';
}

static void put(Pen *pen, const char *piece, size_t length)
{
    pen->cut = pen->cut || length > (size_t)(pen->end - pen->at);
    if (!pen->cut)
        pen->at = bytes_copy(pen->at, piece, length);
}

static void put_word(Pen *pen, const char *word)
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

static void put_text(Pen *pen, const char *text, size_t length, bool quoted)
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

static void put_value(Pen *pen, Value value, arrexp_syntax syntax);

static void put_container(Pen *pen, Value value, arrexp_syntax syntax)
{
    bool array = value.type == ARREXP_ARRAY;
    put_word(pen, array ? "[" : "{");
    for (uint32_t i = 0; i < value.length && !pen->cut; i++) {
        put_word(pen, i ? "," : "");
        if (!array) {
            put_value(pen, value.as.members[i].key, syntax);
            put_word(pen, ":");
        }
        put_value(pen, array ? value.as.items[i] : value.as.members[i].value, syntax);
    }
    put_word(pen, array ? "]" : "}");
}

static void put_value(Pen *pen, Value value, arrexp_syntax syntax)
{
    static const char *const booleans[2][2] = {{"false", "true"}, {"FALSE", "TRUE"}};
    char number[NUMBER_SIZE];
    if (value.type == ARREXP_MISSING) {
        put_word(pen, "undefined");
    } else if (value.type == ARREXP_NULL) {
        put_word(pen, syntax == ARREXP_ELISE ? "nil" : "null");
    } else if (value.type == ARREXP_BOOLEAN) {
        put_word(pen, booleans[syntax == ARREXP_DALA][value.as.boolean]);
    } else if (value.type == ARREXP_NUMBER) {
        put(pen, number, (size_t)(number_write(number, value.as.number) - number));
    } else if (value.type == ARREXP_STRING) {
        put_word(pen, "\"");
        put_text(pen, value.as.string, value.length, true);
        put_word(pen, "\"");
    } else if (is_container(value)) {
        put_container(pen, value, syntax);
    } else {
        put_text(pen, value.as.string, value.length, false);
    }
}

void excerpt_into(char *out, size_t size, const char *text, size_t length)
{
    Pen pen = pen_start(out, size);
    put_text(&pen, text, length, false);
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

Excerpt excerpt_value(Value value, arrexp_syntax syntax)
{
    Excerpt result;
    Pen pen = pen_start(result.text, sizeof result.text);
    put_value(&pen, value, syntax);
    pen_finish(&pen);
    return result;
}

const char *type_name(arrexp_type type)
{
    static const char *const names[] = {"null",   "null",  "boolean", "number",
                                        "string", "array", "object"};
    return names[type];
}
