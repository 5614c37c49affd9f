/* Decoding, encoding, counting, ordering and trimming UTF-8. */
#include "base/utf8.h"

#include "base/bytes.h"

size_t utf8_decode(const char *text, const char *end, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned lead = (unsigned char)*text;
    *code = lead;
    if (lead < 0x80)
        return 1;
    size_t size = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || size > (size_t)(end - text))
        return 0;
    uint32_t value = lead & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if (!utf8_continues(text[i]))
            return 0;
        value = value << 6 | ((unsigned char)text[i] & 0x3FU);
    }
    if (value < smallest[size] || value > 0x10FFFF || is_surrogate(value))
        return 0;
    *code = value;
    return size;
}

char *utf8_encode(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned extra = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[extra] | code >> 6 * extra);
    while (extra--)
        *out++ = (char)(0x80 | (code >> 6 * extra & 0x3F));
    return out;
}

size_t utf8_valid_prefix(const char *text, size_t length)
{
    size_t at = 0;
    while (at < length) {
        uint32_t code;
        bool ascii = length - at >= 8 && !(load64(text + at) & EACH_BYTE(0x80));
        size_t size = ascii ? 8 : utf8_decode(text + at, text + length, &code);
        if (!size)
            break;
        at += size;
    }
    return at;
}

bool utf8_is_cut(const char *text, size_t length)
{
    /* After any lead byte, either the lowest or the highest continuation is valid. */
    char low[4] = {0, '\x80', '\x80', '\x80'};
    char high[4] = {0, '\xBF', '\xBF', '\xBF'};
    uint32_t code;
    return length < 4 && (utf8_decode(memcpy(low, text, length), low + 4, &code) > length ||
                          utf8_decode(memcpy(high, text, length), high + 4, &code) > length);
}

size_t utf8_count(const char *text, size_t length)
{
    /* A count that fits in a byte lets the compiler add sixteen at a time. */
    const size_t stretch = 240;
    size_t count = 0;
    size_t at = 0;
    for (; length - at >= stretch; at += stretch) {
        uint8_t starts = 0;
        for (size_t i = 0; i < stretch; i++)
            starts = (uint8_t)(starts + ((signed char)text[at + i] >= (signed char)0xC0));
        count += starts;
    }
    for (; at < length; at++)
        count += !utf8_continues(text[at]);
    return count;
}

size_t utf8_offset(const char *text, size_t length, size_t count)
{
    for (size_t i = 0; i < length; i++) {
        if (!utf8_continues(text[i]) && count-- == 0)
            return i;
    }
    return length;
}

/* UTF-16 puts surrogate pairs below U+E000 to U+FFFF, whose lead bytes are EE and EF. */
static int rank(char byte)
{
    int value = (unsigned char)byte;
    return value == 0xEE || value == 0xEF ? value + 0x10 : value;
}

int utf8_order(const char *a, size_t a_length, const char *b, size_t b_length, size_t *shared)
{
    size_t shorter = a_length < b_length ? a_length : b_length;
    size_t at = 0;
    while (shorter - at >= 8 && load64(a + at) == load64(b + at))
        at += 8;
    while (at < shorter && a[at] == b[at])
        at++;
    *shared = at;
    if (at < shorter)
        return rank(a[at]) - rank(b[at]);
    return (a_length > b_length) - (a_length < b_length);
}

/* The size of the ECMAScript white space or line terminator at `text`, or 0. */
static size_t space_size(const char *text, const char *end)
{
    uint32_t c;
    size_t size = utf8_decode(text, end, &c);
    bool space = c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0 || c == 0x1680 ||
                 (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 || c == 0x202F ||
                 c == 0x205F || c == 0x3000 || c == 0xFEFF;
    return space ? size : 0;
}

void utf8_trim(const char **text, const char **end)
{
    size_t size;
    while (*text < *end && (size = space_size(*text, *end)) != 0)
        *text += size;
    while (*text < *end) {
        const char *last = *end - 1;
        while (last > *text && utf8_continues(*last))
            last--;
        if (!space_size(last, *end))
            break;
        *end = last;
    }
}
