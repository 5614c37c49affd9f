/* The operators that make a string from others: joining, trimming, padding and changing case. */
#include "ops/core/common.h"
#include "ops/family.h"
#include "ops/text/text.h"

#include "base/utf8.h"
#include "number/eight.h"
#include "number/number.h"

#include <unicase.h>
#include <unictype.h>

/* ---- Joining ---- */

INLINE char *write_part(char *out, Value part)
{
    if (LIKELY(part.type == ARREXP_STRING))
        return bytes_copy(out, part.as.string, part.length);
    if (is_number(part))
        return numeric_write(out, part);
    if (part.type == ARREXP_BOOLEAN)
        return part.as.boolean ? bytes_copy(out, "true", 4) : bytes_copy(out, "false", 5);
    return out;
}

Value join_parts(Context *context, const Node *node, const Value *parts, size_t count,
                 Value separator)
{
    Heap *heap = &context->heap;
    if (count == 0)
        return STRING_OF("");
    /* If the first part was the last thing made, it grows in place, so appending is linear. */
    bool resume = parts[0].type == ARREXP_STRING && heap_ends_with(heap, parts[0]);
    uint64_t size = (uint64_t)separator.length * (count - 1);
    for (size_t i = resume; i < count; i++)
        size += parts[i].type == ARREXP_STRING ? parts[i].length : NUMBER_SIZE;
    char *start = resume ? heap_resume_text(heap, parts[0], size) : heap_begin_text(heap, size);
    if (!start)
        return fail_here(node);
    char *out = resume ? start + parts[0].length : write_part(start, parts[0]);
    for (size_t i = 1; i < count; i++)
        out = write_part(bytes_copy(out, separator.as.string, separator.length), parts[i]);
    return placed(node, heap_end_text(heap, start, out));
}

enum {
    LEAVES_SIZE = FEW_ARGS * NUMBER_SIZE /* room for a few short parts */
};

static NOINLINE Value concat_after(Context *context, const Node *node, Value first)
{
    Value few[FEW_ARGS];
    Value *parts = failed(first) ? NULL : room_for_args(context, node, few);
    if (!parts)
        return FAILURE;
    parts[0] = first;
    for (size_t i = 1; i < node->count; i++) {
        parts[i] = arg(context, node, i);
        if (failed(parts[i]))
            return FAILURE;
    }
    return join_parts(context, node, parts, node->count, STRING_OF(""));
}

Value op_concat(Context *context, const Node *node)
{
    return concat_after(context, node, arg(context, node, 0));
}

/* Writes a number or a short string, and returns its end. Anything else gives NULL. */
INLINE char *write_short(char *out, const Value *part)
{
    if (LIKELY(part->type == ARREXP_STRING && part->length <= SHORT_RUN))
        return bytes_copy(out, part->as.string, part->length);
    if (part->type != ARREXP_NUMBER)
        return NULL;
    double number = part->as.number;
    return is_whole_within(number, 0, EIGHT_NINES) ? eight_write(out, (uint32_t)number)
                                                   : number_write(out, number);
}

/*
 * The fast path for when the arguments after the first are leaves: constants or slots. Reading one
 * allocates nothing, so the text can be written straight to the end of the heap.
 */
Value op_concat_leaves(Context *context, const Node *node)
{
    Heap *heap = &context->heap;
    Value first = arg(context, node, 0);
    if (UNLIKELY(!heap_has_room(heap, LEAVES_SIZE)))
        return concat_after(context, node, first);
    char *out = heap->arena.cursor;
    const char *start = out;
    if (LIKELY(first.type == ARREXP_STRING && heap_ends_with(heap, first) &&
               first.length < MAX_VALUE_SIZE - LEAVES_SIZE))
        start = first.as.string;
    else
        out = write_short(out, &first);
    const Node *end = node->args + node->count;
    for (const Node *leaf = node->args + 1; out && leaf < end; leaf++)
        out = write_short(out, is_constant(leaf) ? &leaf->constant : &context->slots[leaf->slot]);
    return LIKELY(out) ? placed(node, heap_end_text(heap, start, out))
                       : concat_after(context, node, first);
}

Value op_join(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args) || !charge(context, node, args[0].length))
        return FAILURE;
    const Value *items = args[0].as.items;
    for (uint32_t i = 0; i < args[0].length; i++) {
        if (!is_scalar(items[i]))
            return fail_item(context, &node->args[0], "strings, numbers, booleans or null", i,
                             items[i]);
    }
    return join_parts(context, node, items, args[0].length, args[1]);
}

static bool build_concat(Call *call)
{
    return call->node->count || call_yield(call, STRING_OF(""));
}

/* Whether there are few arguments, and all but the first are constants or slots. */
static bool ends_in_leaves(Call *call)
{
    const Node *node = call->node;
    bool leaves = node->count <= FEW_ARGS;
    for (uint32_t i = 1; leaves && i < node->count; i++)
        leaves = is_constant(&node->args[i]) || node->args[i].opcode == OP_SLOT;
    return leaves;
}

/* ---- Trimming and padding ---- */

Value op_trim(Context *context, const Node *node)
{
    Value text = arg(context, node, 0);
    if (failed(text) || text.length == 0)
        return text;
    const char *start = text.as.string;
    const char *end = start + text.length;
    utf8_trim(&start, &end);
    size_t kept = (size_t)(end - start);
    return charge(context, node, text.length - kept) ? make_string(start, kept) : FAILURE;
}

/* Fills `size` bytes with copies of a string, doubling what is there already. */
static void repeat(char *out, size_t size, Value fill)
{
    size_t done = fill.length < size ? fill.length : size;
    bytes_copy(out, fill.as.string, done);
    while (done < size) {
        size_t more = done < size - done ? done : size - done;
        bytes_copy(out + done, out, more);
        done += more;
    }
}

/* How many bytes of fill it takes to bring the text to a width in code points. */
static uint64_t padding_size(Value text, double width, Value fill)
{
    double lacking = fmin(width, 0x1p32) - (double)utf8_count(text.as.string, text.length);
    size_t fill_count = utf8_count(fill.as.string, fill.length);
    if (lacking <= 0 || fill_count == 0)
        return 0;
    uint64_t count = (uint64_t)lacking;
    return count / fill_count * fill.length +
           utf8_offset(fill.as.string, fill.length, (size_t)(count % fill_count));
}

static bool valid_width(Context *context, const Node *node, Value width)
{
    double number = nearest_double(width);
    return (number >= 0 && number == floor(number)) ||
           !failed(fail_argument(context, &node->args[1], "a whole number from 0 up", width));
}

static bool check_pad(Context *context, const Node *node)
{
    Value width = literal_arg(node, 1);
    return !is_number(width) || valid_width(context, node, width);
}

static Value pad(Context *context, const Node *node, bool at_start)
{
    Value args[3] = {[2] = STRING_OF(" ")};
    if (!all_args(context, node, args) || !valid_width(context, node, args[1]))
        return FAILURE;
    Value text = args[0];
    Value fill = args[2];
    if (!charge_bytes(context, node, (uint64_t)text.length + fill.length))
        return FAILURE;
    uint64_t size = padding_size(text, args[1].as.number, fill);
    if (size == 0)
        return text;
    char *start = heap_begin_text(&context->heap, size + text.length);
    if (!start)
        return fail_here(node);
    repeat(start + (at_start ? 0 : text.length), (size_t)size, fill);
    bytes_copy(start + (at_start ? size : 0), text.as.string, text.length);
    return placed(node, heap_end_text(&context->heap, start, start + size + text.length));
}

DEFINE_OPERATOR(op_pad_start, pad, true)
DEFINE_OPERATOR(op_pad_end, pad, false)

/* ---- Changing case, by Unicode's full mappings ---- */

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

/* Changes the case of four bytes at each of two offsets, and returns the original eight. */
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

/*
 * Changes the non-ASCII letters in such a copy. Returns false if one is ß or lies at or above
 * U+0130, since its size might change.
 */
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
static char *upcase_fully(char *out, Value text)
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
static char *downcase_fully(char *out, Value text)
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
    if (!heap_charge(heap, (uint64_t)text.length * FULL_MAPPING_STEPS))
        return FAILURE;
    char *out = heap_begin_text(heap, (uint64_t)text.length * GROWTH);
    return out ? heap_end_text(heap, out, (up ? upcase_fully : downcase_fully)(out, text))
               : FAILURE;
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

DEFINE_OPERATOR(op_upcase, change_case, true)
DEFINE_OPERATOR(op_downcase, change_case, false)

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("concat", "scalar ...", 0, MANY, .takes = "*v", .gives = TYPE_STRING),
     .summary = "Joins scalars into one string; null is empty", .opcode = OP_CONCAT,
     .build = build_concat,
     .variants = VARIANTS({.opcode = OP_CONCAT_LEAVES, .fast_path = true, .charged = true,
                           .fits = ends_in_leaves}),
     .advice = ADVICE({0, TYPE_ARRAY, "to join an array's items, use join"},
                      {0, TYPE_OBJECT, "convert it with to-json"})},
    {SIGNATURE("join", "array separator", 2, 2, .takes = "as", .gives = TYPE_STRING),
     .summary = "Joins an array of scalars; null is empty", .opcode = OP_JOIN},
    {SIGNATURE("trim", "text", 1, 1, .takes = "s", .gives = TYPE_STRING),
     .summary = "Removes white space from both ends", .opcode = OP_TRIM},
    {SIGNATURE("pad-start", "text width [fill]", 2, 3, .takes = "sns", .gives = TYPE_STRING,
               .flags = SLOW),
     .summary = "Fills out text on the left", .opcode = OP_PAD_START, .check = check_pad},
    {SIGNATURE("pad-end", "text width [fill]", 2, 3, .takes = "sns", .gives = TYPE_STRING,
               .flags = SLOW),
     .summary = "Fills out text on the right", .opcode = OP_PAD_END, .check = check_pad},
    {SIGNATURE("upcase", "text", 1, 1, .takes = "s", .gives = TYPE_STRING),
     .summary = "Text in capitals", .opcode = OP_UPCASE},
    {SIGNATURE("downcase", "text", 1, 1, .takes = "s", .gives = TYPE_STRING),
     .summary = "Text in small letters", .opcode = OP_DOWNCASE},
};
/* clang-format on */

DEFINE_FAMILY(strings_family, operators);
