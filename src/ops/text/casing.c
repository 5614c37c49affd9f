/* Changing case, by Unicode's full mappings. */
#include "ops/family.h"

#include "base/utf8.h"

#include <unicase.h>
#include <unictype.h>

enum {
    SHARP_S = 0xDF,
    CAPITAL_DOTTED_I = 0x130, /* every letter below it, except ß, maps to one of the same size */
    DOT_ABOVE = 0x307,
    CAPITAL_SIGMA = 0x3A3,
    FINAL_SIGMA = 0x3C2,
    GROWTH = 3,             /* the most that a mapping multiplies a string's bytes by */
    FULL_MAPPING_STEPS = 4, /* for each byte */
};

/*
 * Changes the case of the ASCII letters among eight bytes. Adding 0x80 minus a bound sets the top
 * bit of each byte that is at or above the bound.
 */
INLINE uint64_t map_ascii(uint64_t word, bool up)
{
    uint64_t low = word & EACH_BYTE(0x7F);
    uint64_t from_first = low + EACH_BYTE(0x80 - (up ? 'a' : 'A'));
    uint64_t past_last = low + EACH_BYTE(0x7F - (up ? 'z' : 'Z'));
    return word ^ (from_first & ~(past_last | word) & EACH_BYTE(0x80)) >> 2;
}

/* Maps four bytes at each of two offsets, and returns them as they were. */
INLINE uint64_t map_quarters(char *out, const char *text, size_t first, size_t second, bool up)
{
    uint64_t word = load32(text + first) | (uint64_t)load32(text + second) << 32;
    uint64_t mapped = map_ascii(word, up);
    memcpy(out + first, &(uint32_t){(uint32_t)mapped}, 4);
    memcpy(out + second, &(uint32_t){(uint32_t)(mapped >> 32)}, 4);
    return word;
}

/* The next two copy text with its ASCII letters mapped, and return whether it was all ASCII. */

INLINE bool map_short(char *out, const char *text, size_t length, bool up)
{
    size_t inset = quarter_inset(length);
    uint64_t seen = map_quarters(out, text, 0, length - 4, up) |
                    map_quarters(out, text, inset, length - 4 - inset, up);
    return !(seen & EACH_BYTE(0x80));
}

static bool map_any(char *out, const char *text, size_t length, bool up)
{
    uint64_t seen = 0;
    size_t at = 0;
    for (; length - at >= 8; at += 8)
        seen |= map_quarters(out, text, at, at + 4, up);
    for (; at < length; at++) {
        seen |= (unsigned char)text[at];
        out[at] = (char)map_ascii((unsigned char)text[at], up);
    }
    return !(seen & EACH_BYTE(0x80));
}

/* Maps the other letters of such a copy. False unless they are all in the first Latin blocks. */
static bool map_latin(char *out, const char *text, size_t length, bool up)
{
    for (size_t at = 0; at < length; at++) {
        uint32_t code = (unsigned char)text[at];
        if (code < 0x80)
            continue;
        if (utf8_decode(text + at, text + length, &code) != 2 || code >= CAPITAL_DOTTED_I ||
            code == SHARP_S)
            return false;
        utf8_encode(out + at++, up ? uc_toupper(code) : uc_tolower(code));
    }
    return true;
}

/* Given this much room, u8_toupper() allocates nothing, and so cannot fail. */
static char *raise_fully(char *out, Value text)
{
    size_t length = (size_t)text.length * GROWTH;
    u8_toupper((const uint8_t *)text.as.string, text.length, NULL, NULL, (uint8_t *)out, &length);
    return out + length;
}

/* Whether the next character that is not ignorable for casing is a letter that has a case. */
static bool cased_follows(const char *at, const char *end)
{
    uint32_t code;
    for (size_t size; at < end && (size = utf8_decode(at, end, &code)) != 0; at += size) {
        if (!uc_is_property_case_ignorable(code))
            return uc_is_property_cased(code);
    }
    return false;
}

/* u8_tolower() ends a word at an apostrophe, and so picks other final sigmas than JavaScript. */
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

static Value map_fully(Heap *heap, Value text, bool up)
{
    if (!heap_spend(heap, (uint64_t)text.length * FULL_MAPPING_STEPS))
        return FAILURE;
    char *out = heap_begin_text(heap, (uint64_t)text.length * GROWTH);
    return out ? heap_end_text(heap, out, (up ? raise_fully : lower_fully)(out, text)) : FAILURE;
}

static NOINLINE Value change_any(Context *context, const Node *node, Value value, bool up)
{
    Heap *heap = &context->heap;
    if (value.type != ARREXP_STRING)
        return mismatch(context, &node->args[0], value);
    char *out = heap_begin_text(heap, value.length);
    if (!out)
        return fail_here(node);
    if (map_any(out, value.as.string, value.length, up) ||
        map_latin(out, value.as.string, value.length, up))
        return placed(node, heap_end_text(heap, out, out + value.length));
    return placed(node, map_fully(heap, value, up));
}

INLINE Value change_case(Context *context, const Node *node, bool up)
{
    Heap *heap = &context->heap;
    Value text = eval(context, &node->args[0]);
    char *out = heap->arena.cursor;
    if (LIKELY(text.type == ARREXP_STRING && text.length >= 4 && text.length <= SHORT_RUN &&
               heap_has_room(heap, SHORT_RUN)) &&
        (LIKELY(map_short(out, text.as.string, text.length, up)) ||
         map_latin(out, text.as.string, text.length, up)))
        return placed(node, heap_end_text(heap, out, out + text.length));
    return change_any(context, node, text, up);
}

Value op_upcase(Context *context, const Node *node)
{
    return change_case(context, node, true);
}

Value op_downcase(Context *context, const Node *node)
{
    return change_case(context, node, false);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "upcase", .arguments = "text", .summary = "Text in capitals",
     .min_args = 1, .max_args = 1, .takes = "s", .gives = TYPE_STRING, .opcode = OP_UPCASE},
    {.name = "downcase", .arguments = "text", .summary = "Text in small letters",
     .min_args = 1, .max_args = 1, .takes = "s", .gives = TYPE_STRING, .opcode = OP_DOWNCASE},
};
/* clang-format on */

DEFINE_FAMILY(casing_family, rows);
