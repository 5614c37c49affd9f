/* Changing case, by Unicode's full mappings. */
#include "ops/families.h"

#include "base/utf8.h"

#include <unicase.h>
#include <unictype.h>

enum {
    SHARP_S = 0xDF,
    CAPITAL_DOTTED_I = 0x130, /* below it, but for ß, a letter maps to one of the same size */
    DOT_ABOVE = 0x307,
    CAPITAL_SIGMA = 0x3A3,
    FINAL_SIGMA = 0x3C2,
    GROWTH = 3,             /* the most that a mapping multiplies a string's bytes by */
    FULL_MAPPING_STEPS = 4, /* for each byte */
};

/* Changes the case of eight ASCII characters. Each sum sets a byte's top bit from a bound up. */
INLINE uint64_t map_ascii(uint64_t word, bool up)
{
    uint64_t from_first = word + EACH_BYTE(0x80 - (up ? 'a' : 'A'));
    uint64_t past_last = word + EACH_BYTE(0x7F - (up ? 'z' : 'Z'));
    return word ^ (from_first & ~past_last & EACH_BYTE(0x80)) >> 2;
}

/* Maps the piece at an offset as if it were ASCII, and returns it as it was. */
INLINE uint64_t map_piece(char *out, const char *text, size_t offset, size_t size, bool up)
{
    uint64_t word = payload_of(text + offset, size);
    uint64_t mapped = map_ascii(word, up);
    memcpy(out + offset, &mapped, size);
    return word;
}

/* The same for four bytes at each of two offsets. */
INLINE uint64_t map_quarters(char *out, const char *text, size_t first, size_t second, bool up)
{
    uint64_t word = load32(text + first) | (uint64_t)load32(text + second) << 32;
    uint64_t mapped = map_ascii(word, up);
    memcpy(out + first, &(uint32_t){(uint32_t)mapped}, 4);
    memcpy(out + second, &(uint32_t){(uint32_t)(mapped >> 32)}, 4);
    return word;
}

/* False if the text is not all ASCII. Pieces may overlap. */
INLINE bool try_ascii(char *out, const char *text, size_t length, bool up)
{
    uint64_t seen = 0;
    if (length > SHORT_RUN) {
        for (size_t i = 0; i < length - 8; i += 8)
            seen |= map_piece(out, text, i, 8, up);
        seen |= map_piece(out, text, length - 8, 8, up);
    } else if (length >= 4) {
        size_t inset = quarter_inset(length);
        seen = map_quarters(out, text, 0, length - 4, up) |
               map_quarters(out, text, inset, length - 4 - inset, up);
    } else {
        for (size_t i = 0; i < length; i++)
            seen |= map_piece(out, text, i, 1, up);
    }
    return !(seen & EACH_BYTE(0x80));
}

/* False unless the text is all in the first Latin blocks. */
static NOINLINE bool try_latin(char *out, const char *text, size_t length, bool up)
{
    for (size_t i = 0; i < length; i++) {
        uint32_t code;
        if (!(map_piece(out, text, i, 1, up) & EACH_BYTE(0x80)))
            continue;
        if (utf8_decode(text + i, text + length, &code) != 2 || code >= CAPITAL_DOTTED_I ||
            code == SHARP_S)
            return false;
        utf8_encode(out + i++, up ? uc_toupper(code) : uc_tolower(code));
    }
    return true;
}

/* With this much room it allocates nothing, and it has no other way to fail. */
static char *raise_fully(char *out, Value text)
{
    size_t length = (size_t)text.length * GROWTH;
    u8_toupper((const uint8_t *)text.as.string, text.length, NULL, NULL, (uint8_t *)out, &length);
    return out + length;
}

/* Whether the first character from `at` on that bears on case is a letter with one. */
static bool cased_follows(const char *at, const char *end)
{
    uint32_t code;
    for (size_t size; at < end && (size = utf8_decode(at, end, &code)) != 0; at += size) {
        if (!uc_is_property_case_ignorable(code))
            return uc_is_property_cased(code);
    }
    return false;
}

/* Not u8_tolower(), which ends a word at an apostrophe, and so picks other sigmas than JavaScript.
 */
static char *lower_fully(char *out, Value text)
{
    const char *end = text.as.string + text.length;
    bool after_cased = false;
    for (const char *at = text.as.string; at < end;) {
        uint32_t code;
        size_t size = utf8_decode(at, end, &code);
        at += size ? size : 1;
        bool final = code == CAPITAL_SIGMA && after_cased && !cased_follows(at, end);
        out = utf8_encode(out, final ? FINAL_SIGMA : uc_tolower(code));
        if (code == CAPITAL_DOTTED_I)
            out = utf8_encode(out, DOT_ABOVE);
        if (!uc_is_property_case_ignorable(code))
            after_cased = uc_is_property_cased(code);
    }
    return out;
}

static NOINLINE Value map_fully(Heap *heap, Value text, bool up)
{
    if (!heap_spend(heap, (uint64_t)text.length * FULL_MAPPING_STEPS))
        return FAILURE;
    char *out = heap_begin_text(heap, (uint64_t)text.length * GROWTH);
    return out ? heap_end_text(heap, out, (up ? raise_fully : lower_fully)(out, text)) : FAILURE;
}

INLINE Value change_case(Context *context, const Node *node, bool up)
{
    Heap *heap = &context->heap;
    Value text = arg(context, node, 0);
    if (failed(text))
        return text;
    char *out = heap_begin_text(heap, text.length);
    if (!out)
        return fail_here(node);
    if (LIKELY(try_ascii(out, text.as.string, text.length, up)) ||
        try_latin(out, text.as.string, text.length, up))
        return placed(node, heap_end_text(heap, out, out + text.length));
    return placed(node, map_fully(heap, text, up));
}

static Value op_upcase(Context *context, const Node *node)
{
    return change_case(context, node, true);
}

static Value op_downcase(Context *context, const Node *node)
{
    return change_case(context, node, false);
}

const Operator casing_operators[] = {
    {"upcase", op_upcase, 1, 1, "s", 0, NULL, "text", "Text in capitals"},
    {"downcase", op_downcase, 1, 1, "s", 0, NULL, "text", "Text in small letters"},
    END_OF_FAMILY,
};
