/* Finding text in text, and items in arrays. Every search is linear, and pays for what it passes.
 */
#include "ops/families.h"

#include "base/container.h"
#include "base/utf8.h"
#include "engine/coerce.h"
#include "ops/equal.h"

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

/* How many times a part that is not empty occurs, without overlaps; NOT_FOUND on failure. */
static size_t count_parts(Context *context, const Node *node, Value text, Value part)
{
    if (!spend(context, node, text.length))
        return NOT_FOUND;
    size_t count = 0;
    for (size_t at = 0; (at = find(text, at, part)) != NOT_FOUND; at += part.length, count++) {
        if (!spend(context, node, SEARCH_STEPS))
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
    if (!spend(context, node, SEARCH_STEPS + (at == NOT_FOUND ? text.length : at + part.length)))
        return FAILURE;
    return make_number(at == NOT_FOUND ? -1 : (double)utf8_count(text.as.string, at));
}

static Value index_in_array(Context *context, const Node *node, Value needle, Value array,
                            double from)
{
    for (size_t i = position_within(from, array.length); i < array.length; i++) {
        Value equal = values_equal(context, node, needle, array.as.items[i]);
        if (failed(equal) || !spend(context, node, 1))
            return FAILURE;
        if (equal.as.boolean)
            return make_number((double)i);
    }
    return make_number(-1);
}

static Value index_of(Context *context, const Node *node, Value needle, Value haystack, double from)
{
    return haystack.type == ARREXP_STRING ? index_in_text(context, node, needle, haystack, from)
                                          : index_in_array(context, node, needle, haystack, from);
}

static Value op_index_of(Context *context, const Node *node)
{
    Value args[3] = {[2] = make_number(0)};
    if (!all_args(context, node, args))
        return FAILURE;
    return index_of(context, node, args[0], args[1], args[2].as.number);
}

/* As in MapLibre, nothing is in a falsy value of any type. */
static Value op_in(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    if (!is_truthy(args[1]))
        return make_boolean(false);
    if (args[1].type != ARREXP_STRING && args[1].type != ARREXP_ARRAY)
        return fail_type(context, &node->args[1], operator_accepts("q", 0), args[1]);
    Value index = index_of(context, node, args[0], args[1], 0);
    return failed(index) ? index : make_boolean(index.as.number >= 0);
}

static Value has_end(Context *context, const Node *node, bool last)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    Value text = args[0];
    Value part = args[1];
    if (part.length == 0 || part.length > text.length)
        return make_boolean(part.length == 0);
    if (!spend_bytes(context, node, part.length))
        return FAILURE;
    size_t offset = last ? text.length - part.length : 0;
    return make_boolean(bytes_equal(text.as.string + offset, part.as.string, part.length));
}

static Value op_starts_with(Context *context, const Node *node)
{
    return has_end(context, node, false);
}

static Value op_ends_with(Context *context, const Node *node)
{
    return has_end(context, node, true);
}

static Value replace_parts(Heap *heap, Value text, Value old, Value with, uint64_t count)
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

static Value op_replace(Context *context, const Node *node)
{
    Value args[3];
    if (!all_args(context, node, args))
        return FAILURE;
    if (args[1].length == 0)
        return fail_argument(context, &node->args[1], "text that is not empty", args[1]);
    size_t count = count_parts(context, node, args[0], args[1]);
    if (count == 0 || count == NOT_FOUND)
        return count ? FAILURE : args[0];
    return placed(node, replace_parts(&context->heap, args[0], args[1], args[2], count));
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

static Value op_split(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    Value text = args[0];
    size_t count = args[1].length ? count_parts(context, node, text, args[1])
                                  : utf8_count(text.as.string, text.length);
    if (count == NOT_FOUND)
        return FAILURE;
    return placed(node, split_into(&context->heap, text, args[1], count + (args[1].length != 0)));
}

/* clang-format off */
const Operator search_operators[] = {
    {"in", op_in, 2, 2, "vx", 0, NULL, "needle haystack",
     "Whether text holds a part, or an array an item"},
    {"index-of", op_index_of, 2, 3, "vqn", 0, NULL, "needle haystack [from]",
     "Where a part or an item first is; -1 if nowhere"},
    {"starts-with", op_starts_with, 2, 2, "ss", 0, NULL, "text part",
     "Whether text starts with a part"},
    {"ends-with", op_ends_with, 2, 2, "ss", 0, NULL, "text part", "Whether text ends with a part"},
    {"replace", op_replace, 3, 3, "sss", 0, NULL, "text old new",
     "Replaces every occurrence; there are no patterns"},
    {"split", op_split, 2, 2, "ss", 0, NULL, "text separator", "The pieces between separators"},
    END_OF_FAMILY,
};
/* clang-format on */
