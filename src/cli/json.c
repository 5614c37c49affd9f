/* Walking compact JSON, decoding its strings, and validating JSON through the library. */
#include "cli/json.h"

#include <stdint.h>
#include <unistr.h>

enum {
    ESCAPE_LENGTH = sizeof "\\u0000" - 1,
    REPLACEMENT_CHARACTER = 0xFFFD,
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

/* Decodes a \u escape, or a surrogate pair of them, and returns where it ends. */
static const char *add_unicode_escape(Text *out, const char *at)
{
    uint16_t units[2] = {read_unit(at)};
    if (at[ESCAPE_LENGTH] == '\\' && at[ESCAPE_LENGTH + 1] == 'u')
        units[1] = read_unit(at + ESCAPE_LENGTH);
    ucs4_t code;
    int count = u16_mbtoucr(&code, units, 2);
    uint8_t bytes[4];
    int length = u8_uctomb(bytes, count > 0 ? code : REPLACEMENT_CHARACTER, sizeof bytes);
    text_add(out, bytes, (size_t)length);
    return at + (count == 2 ? 2 * ESCAPE_LENGTH : ESCAPE_LENGTH);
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
