/* The functions on tokens that are too large or too rare to inline. */
#include "json/token.h"

static const char *match_text(const char *at, const char *end, const char *word)
{
    size_t length = strlen(word);
    return (size_t)(end - at) >= length && memcmp(at, word, length) == 0 ? at + length : NULL;
}

const char *match_not_finite(const char *at, const char *end)
{
    at += at < end && (*at == '-' || *at == '+');
    const char *after = match_text(at, end, "NaN");
    return after ? after : match_text(at, end, "Infinity");
}

const char *walk_value(const char *at, const char *end)
{
    bool escaped;
    if (*at == '"')
        return walk_string(at, end, &escaped) + 1;
    if (*at != '[' && *at != '{') {
        while (!ends_token(at, end))
            at++;
        return at;
    }
    size_t depth = 0;
    do {
        if (*at == '"')
            at = walk_string(at, end, &escaped);
        depth += (*at | 0x20) == '{';
        depth -= (*at | 0x20) == '}';
        at++;
    } while (depth);
    return at;
}

static uint32_t code_unit(const char *escape)
{
    return hex_value(escape[2]) << 12 | hex_value(escape[3]) << 8 | hex_value(escape[4]) << 4 |
           hex_value(escape[5]);
}

const char *walk_escape(const char *at, const char *end, uint32_t *code)
{
    static const char controls['u'] = {
        ['b'] = '\b', ['f'] = '\f', ['n'] = '\n', ['r'] = '\r', ['t'] = '\t'};
    if (at[1] != 'u') {
        unsigned char letter = (unsigned char)at[1];
        *code = controls[letter] ? (unsigned char)controls[letter] : letter;
        return at + 2;
    }
    *code = code_unit(at);
    at += 6;
    if (*code >> 10 != 0xD800 >> 10 || at == end || *at != '\\' || escape_size(at, end) != 6)
        return at;
    uint32_t low = code_unit(at);
    if (low >> 10 != 0xDC00 >> 10)
        return at;
    *code = 0x10000 + ((*code & 0x3FF) << 10 | (low & 0x3FF));
    return at + 6;
}

char *walk_unescape(char *out, const char *at, const char *end)
{
    for (;;) {
        const char *escape = find_special(at, end, false);
        out = bytes_copy(out, at, (size_t)(escape - at));
        if (escape == end)
            return out;
        uint32_t code;
        at = walk_escape(escape, end, &code);
        if (is_surrogate(code))
            return NULL;
        out = utf8_encode(out, code);
    }
}
