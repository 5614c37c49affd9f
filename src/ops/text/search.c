/*
 * The operators that search for text in text, or for an item in an array. Every search takes linear
 * time, and is charged for what it scans.
 */
#include "ops/core/common.h"
#include "ops/family.h"

#include "base/utf8.h"
#include "columns/operators.h"
#include "ops/core/compare.h"
#include "ops/text/text.h"
#include "value/coerce.h"
#include "value/container.h"

enum {
    SEARCH_STEPS = 4
};

#define NOT_FOUND SIZE_MAX

/* The offset of `part` in `text`, from `from` on. */
static size_t find(Value text, size_t from, Value part)
{
    if (part.length == 0 || part.length > text.length - from)
        return part.length ? NOT_FOUND : from;
    const char *found =
        memmem(text.as.string + from, text.length - from, part.as.string, part.length);
    return found ? (size_t)(found - text.as.string) : NOT_FOUND;
}

/* Counts the non-overlapping occurrences of `part`, which is not empty. NOT_FOUND on failure. */
static size_t count_matches(Context *context, const Node *node, Value text, Value part)
{
    if (!charge(context, node, text.length))
        return NOT_FOUND;
    size_t count = 0;
    for (size_t at = 0; (at = find(text, at, part)) != NOT_FOUND; at += part.length, count++) {
        if (!charge(context, node, SEARCH_STEPS))
            return NOT_FOUND;
    }
    return count;
}

static NOINLINE Value index_in_text(Context *context, const Node *node, Value needle, Value text,
                                    double from)
{
    char room[NUMBER_SIZE];
    Value part = coerce_text(needle, room);
    size_t skipped = (size_t)fmin(fmax(from, 0), text.length);
    size_t at = find(text, utf8_offset(text.as.string, text.length, skipped), part);
    if (!charge(context, node, SEARCH_STEPS + (at == NOT_FOUND ? text.length : at + part.length)))
        return FAILURE;
    return make_number(at == NOT_FOUND ? -1 : (double)utf8_count(text.as.string, at));
}

/* Gives -1, with a warning if the array has an item that only looks like the needle. */
INLINE Value not_in_array(Context *context, const Node *node, Value needle, Value array)
{
    if (UNLIKELY(may_hold_lookalike(array, needle)) && is_watching(context, WATCH_TYPES) &&
        !warn_if_like_item(context, node, needle, array))
        return fail_here(node);
    return make_number(-1);
}

static Value index_in_array(Context *context, const Node *node, Value needle, Value array,
                            double from)
{
    if (from == 0 && is_scalar(needle) && array_is_indexed(array)) {
        if (!charge(context, node, label_steps(needle)))
            return FAILURE;
        uint32_t position = array_find(array, needle);
        return position == UINT32_MAX ? not_in_array(context, node, needle, array)
                                      : make_number(position);
    }
    for (size_t i = position_within(from, array.length); i < array.length; i++) {
        Value equal = test_equal(context, node, needle, array.as.items[i]);
        if (failed(equal) || !charge(context, node, item_steps(array, i)))
            return FAILURE;
        if (equal.as.boolean)
            return make_number((double)i);
    }
    return from == 0 ? not_in_array(context, node, needle, array) : make_number(-1);
}

static Value index_of(Context *context, const Node *node, Value needle, Value haystack, double from)
{
    return haystack.type == ARREXP_STRING ? index_in_text(context, node, needle, haystack, from)
                                          : index_in_array(context, node, needle, haystack, from);
}

Value op_index_of(Context *context, const Node *node)
{
    Value args[3] = {[2] = make_number(0)};
    if (!all_args(context, node, args))
        return FAILURE;
    return index_of(context, node, args[0], args[1], args[2].as.number);
}

/* As in MapLibre, `in` takes a falsy value of any type, and finds nothing there. */
static bool valid_haystack(Context *context, const Node *node, Value haystack)
{
    return !is_truthy(haystack) || haystack.type == ARREXP_STRING ||
           haystack.type == ARREXP_ARRAY ||
           !failed(fail_type(context, &node->args[1], TYPE_STRING | TYPE_ARRAY, haystack));
}

static bool check_in(Context *context, const Node *node)
{
    return valid_haystack(context, node, literal_arg(node, 1));
}

Value is_found(Context *context, const Node *node, Value needle, Value haystack)
{
    Value index = index_of(context, node, needle, haystack, 0);
    return failed(index) ? index : make_boolean(index.as.number >= 0);
}

Value op_in(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args) || !valid_haystack(context, node, args[1]))
        return FAILURE;
    return is_truthy(args[1]) ? is_found(context, node, args[0], args[1]) : make_boolean(false);
}

static bool valid_needle(Context *context, const Node *node, Value haystack, Value needle)
{
    return haystack.type != ARREXP_STRING || needle.type == ARREXP_STRING ||
           !failed(fail_type(context, &node->args[1], TYPE_STRING, needle));
}

static bool check_contains(Context *context, const Node *node)
{
    return !is_constant(&node->args[1]) ||
           valid_needle(context, node, literal_arg(node, 0), literal_arg(node, 1));
}

Value op_contains(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args) || !valid_needle(context, node, args[0], args[1]))
        return FAILURE;
    return is_found(context, node, args[1], args[0]);
}

static Value has_affix(Context *context, const Node *node, bool last)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    Value text = args[0];
    Value part = args[1];
    if (part.length == 0 || part.length > text.length)
        return make_boolean(part.length == 0);
    if (!charge_bytes(context, node, part.length))
        return FAILURE;
    size_t offset = last ? text.length - part.length : 0;
    return make_boolean(bytes_equal(text.as.string + offset, part.as.string, part.length));
}

DEFINE_OPERATOR(op_starts_with, has_affix, false)
DEFINE_OPERATOR(op_ends_with, has_affix, true)

static Value replace_matches(Heap *heap, Value text, Value old, Value with, uint64_t count)
{
    char *start = heap_begin_text(heap, text.length - count * old.length + count * with.length);
    if (!start)
        return FAILURE;
    char *out = start;
    size_t done = 0;
    for (; count > 0; count--) {
        size_t at = find(text, done, old);
        out = bytes_copy(out, text.as.string + done, at - done);
        out = bytes_copy(out, with.as.string, with.length);
        done = at + old.length;
    }
    return heap_end_text(heap, start, bytes_copy(out, text.as.string + done, text.length - done));
}

static bool valid_old_text(Context *context, const Node *node, Value old)
{
    return old.length != 0 ||
           !failed(fail_argument(context, &node->args[1], "text that is not empty", old));
}

static bool check_replace(Context *context, const Node *node)
{
    Value old = literal_arg(node, 1);
    return old.type != ARREXP_STRING || valid_old_text(context, node, old);
}

Value op_replace(Context *context, const Node *node)
{
    Value args[3];
    if (!all_args(context, node, args) || !valid_old_text(context, node, args[1]))
        return FAILURE;
    size_t count = count_matches(context, node, args[0], args[1]);
    if (count == 0 || count == NOT_FOUND)
        return count ? FAILURE : args[0];
    return placed(node, replace_matches(&context->heap, args[0], args[1], args[2], count));
}

/* An empty separator splits after each code point. */
static Value split_into(Heap *heap, Value text, Value separator, size_t count)
{
    Value *pieces = array_new(heap, count);
    if (!pieces)
        return FAILURE;
    size_t done = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        size_t at = separator.length
                        ? find(text, done, separator)
                        : done + utf8_offset(text.as.string + done, text.length - done, 1);
        pieces[i] = make_string(text.as.string + done, at - done);
        done = at + separator.length;
    }
    if (count)
        pieces[count - 1] = done ? make_string(text.as.string + done, text.length - done) : text;
    return array_seal(heap, pieces, count);
}

Value op_split(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    Value text = args[0];
    size_t count = args[1].length ? count_matches(context, node, text, args[1])
                                  : utf8_count(text.as.string, text.length);
    if (count == NOT_FOUND)
        return FAILURE;
    return placed(node, split_into(&context->heap, text, args[1], count + (args[1].length != 0)));
}

/* Indexes the haystack if it is a constant array. */
static bool build_search(Call *call, size_t haystack)
{
    Value array = literal_arg(call->node, haystack);
    if (array.type != ARREXP_ARRAY || value_flaw(array).type == VALUE_FLAWED || call->traced)
        return true;
    Heap heap = heap_without_limits(*call->arena);
    bool indexed = array_index(&heap, array);
    *call->arena = heap.arena;
    return indexed || ast_place(call->node->ast);
}

bool build_needle_first(Call *call)
{
    return build_search(call, 1);
}

static bool build_haystack_first(Call *call)
{
    return build_search(call, 0);
}

static bool guard_search(const Node *node, size_t haystack, Guard *guard)
{
    Value array = literal_arg(node, haystack);
    return array.type == ARREXP_ARRAY &&
           guard_labels(node, !haystack, array.as.items, array.length, guard);
}

bool guard_in(const Node *node, Guard *guard)
{
    return guard_search(node, 1, guard);
}

static bool guard_contains(const Node *node, Guard *guard)
{
    return guard_search(node, 0, guard);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("in", "needle haystack", 2, 2, .takes = "vx", .gives = TYPE_BOOLEAN,
               .flags = SEARCHES),
     .summary = "Whether text holds a part, or an array an item", .opcode = OP_IN,
     .block = block_in, .build = build_needle_first, .check = check_in, .guard = guard_in,
     .advice = ADVICE({1, TYPE_ARRAY, "what is looked for comes first"},
                      {2, TYPE_OBJECT, "to look for a key, use has"})},
    {SIGNATURE("contains", "haystack needle", 2, 2, .takes = "q", .gives = TYPE_BOOLEAN),
     .summary = "Whether text holds text, or an array an item; never coerces",
     .opcode = OP_CONTAINS, .build = build_haystack_first, .check = check_contains,
     .guard = guard_contains,
     .advice = ADVICE({1, TYPE_OBJECT, "to look for a key, use has"},
                      {2, TYPE_NULL | TYPE_BOOLEAN, "test its type first, with typeof"})},
    {SIGNATURE("index-of", "needle haystack [from]", 2, 3, .takes = "vqn", .gives = TYPE_NUMBER),
     .summary = "Where a part or an item first is; -1 if nowhere", .opcode = OP_INDEX_OF,
     .build = build_needle_first,
     .advice = ADVICE({1, TYPE_ARRAY, "what is looked for comes first"},
                      {2, TYPE_OBJECT, "to look for a key, use has"})},
    {SIGNATURE("starts-with", "text part", 2, 2, .takes = "ss", .gives = TYPE_BOOLEAN),
     .summary = "Whether text starts with a part", .opcode = OP_STARTS_WITH},
    {SIGNATURE("ends-with", "text part", 2, 2, .takes = "ss", .gives = TYPE_BOOLEAN),
     .summary = "Whether text ends with a part", .opcode = OP_ENDS_WITH},
    {SIGNATURE("replace", "text old new", 3, 3, .takes = "sss", .gives = TYPE_STRING,
               .flags = SEEKS_TEXT),
     .summary = "Replaces every occurrence; there are no patterns", .opcode = OP_REPLACE,
     .check = check_replace},
    {SIGNATURE("split", "text separator", 2, 2, .takes = "ss", .gives = TYPE_ARRAY,
               .flags = SEEKS_TEXT),
     .summary = "The pieces between separators", .opcode = OP_SPLIT},
};
/* clang-format on */

DEFINE_FAMILY(search_family, operators);
