/* Walking compact JSON, decoding its strings, and validating JSON through the library. */
#include "cli/json.h"

#include <stdint.h>
#include <unistr.h>

enum {
    ESCAPE_LENGTH = sizeof "\\u0000" - 1,
    REPLACEMENT_CHARACTER = 0xFFFD,
    INCOMPLETE_CHARACTER = -2, /* from u8_mbtoucr() */
};

static const char *skip_string(const char *at)
{
    for (at++; *at != '"'; at++)
        at += *at == '\\';
    return at + 1;
}

static const char *skip_container(const char *at)
{
    size_t depth = 0;
    do {
        depth += *at == '[' || *at == '{';
        depth -= *at == ']' || *at == '}';
        at = *at == '"' ? skip_string(at) : at + 1;
    } while (depth > 0);
    return at;
}

Compact compact_value(const char *at, const char *end)
{
    if (*at == '"')
        return (Compact){at, skip_string(at)};
    if (*at == '[' || *at == '{')
        return (Compact){at, skip_container(at)};
    const char *after = at;
    while (after < end && *after != ',' && *after != ']' && *after != '}')
        after++;
    return (Compact){at, after};
}

void add_compacted(Text *out, const char *json, size_t length)
{
    if (!text_reserve(out, length))
        return;
    char *to = out->bytes + out->length;
    for (const char *at = json, *next; at < json + length; at = next) {
        next = *at == '"' ? skip_string(at) : at + 1;
        if (!is_blank(*at))
            to = mempcpy(to, at, (size_t)(next - at));
    }
    out->length = (size_t)(to - out->bytes);
}

/* The UTF-16 code unit of an escape such as \u00e9. */
static uint16_t read_unit(const char *escape)
{
    unsigned unit = 0;
    for (const char *at = escape + 2; at < escape + ESCAPE_LENGTH; at++)
        unit = unit * 16 + (unsigned)(*at <= '9' ? *at - '0' : (*at | ' ') - 'a' + 10);
    return (uint16_t)unit;
}

/* Decodes a \u escape, or a surrogate pair of them. Returns its length; 0 for a lone surrogate. */
static size_t read_unicode_escape(const char *at, ucs4_t *code)
{
    uint16_t units[2] = {read_unit(at)};
    if (at[ESCAPE_LENGTH] == '\\' && at[ESCAPE_LENGTH + 1] == 'u')
        units[1] = read_unit(at + ESCAPE_LENGTH);
    int count = u16_mbtoucr(code, units, 2);
    return count > 0 ? (size_t)count * ESCAPE_LENGTH : 0;
}

static void add_character(Text *out, ucs4_t code)
{
    uint8_t bytes[4];
    text_add(out, bytes, (size_t)u8_uctomb(bytes, code, sizeof bytes));
}

static const char *add_unicode_escape(Text *out, const char *at)
{
    ucs4_t code;
    size_t length = read_unicode_escape(at, &code);
    add_character(out, length ? code : REPLACEMENT_CHARACTER);
    return at + (length ? length : ESCAPE_LENGTH);
}

static const char *add_escape(Text *out, const char *at)
{
    static const char letters[] = "\"\\/bfnrt";
    static const char characters[] = "\"\\/\b\f\n\r\t";
    const char *letter = strchr(letters, at[1]);
    if (!letter)
        return add_unicode_escape(out, at);
    text_add(out, &characters[letter - letters], 1);
    return at + 2;
}

void add_unescaped(Text *out, Compact string)
{
    Compact rest = compact_inside(string);
    for (const char *escape; (escape = memchr(rest.start, '\\', compact_length(rest))) != NULL;) {
        text_add(out, rest.start, (size_t)(escape - rest.start));
        rest.start = add_escape(out, escape);
    }
    text_add(out, rest.start, compact_length(rest));
}

/* The length of a character or an escape in a string; 0 if only --loose accepts it. */
static size_t measure_character(const char *at, const char *end)
{
    ucs4_t code;
    if (*at == '\\')
        return at[1] == 'u' ? read_unicode_escape(at, &code) : 2;
    int length = u8_mbtoucr(&code, (const uint8_t *)at, (size_t)(end - at));
    return length > 0 ? (size_t)length : 0;
}

/* The length of a lone surrogate, or of the bytes that JavaScript's TextDecoder replaces as one. */
static size_t measure_damage(const char *at)
{
    if (*at == '\\')
        return ESCAPE_LENGTH;
    ucs4_t code;
    size_t length = 1;
    while (u8_mbtoucr(&code, (const uint8_t *)at, length + 1) == INCOMPLETE_CHARACTER)
        length++;
    return length;
}

static void add_repaired_string(Text *out, const char *at, const char *end)
{
    const char *copied = at;
    while (at < end) {
        size_t length = measure_character(at, end);
        if (length == 0) {
            text_add(out, copied, (size_t)(at - copied));
            add_character(out, REPLACEMENT_CHARACTER);
            length = measure_damage(at);
            copied = at + length;
        }
        at += length;
    }
    text_add(out, copied, (size_t)(end - copied));
}

void add_repaired(Text *out, const char *json, size_t length)
{
    const char *end = json + length;
    for (const char *at = json, *next; at < end; at = next) {
        const char *word = at + (*at == '-' || *at == '+');
        if (*at == '"') {
            next = skip_string(at);
            add_repaired_string(out, at, next);
        } else if (*word == 'N' || *word == 'I') {
            next = word + strlen(*word == 'N' ? "NaN" : "Infinity");
            text_add_string(out, "null");
        } else {
            next = at + 1;
            text_add(out, at, !is_blank(*at));
        }
    }
}

/* Every evaluation validates the whole record, so a constant expression will do. */
arrexp_program *compile_validator(unsigned flags)
{
    return arrexp_compile("0", 1,
                          &(arrexp_options){.size = sizeof(arrexp_options), .flags = flags});
}

bool validate_json(const char *text, size_t length, unsigned flags)
{
    arrexp_program *program = compile_validator(flags);
    arrexp_context *context = program ? arrexp_context_new() : NULL;
    bool valid = context && arrexp_eval_json(context, program, text, length).type != ARREXP_ERROR;
    arrexp_context_free(context);
    arrexp_program_free(program);
    return valid;
}
