/* The operators that build, measure, cut and reshape arrays and objects without a loop body. */
#include "ops/core/common.h"
#include "ops/family.h"

#include "advice/warn.h"
#include "base/utf8.h"
#include "compile/fusion.h"
#include "data/record.h"
#include "value/container.h"
#include "value/sum.h"

#include <stdlib.h>

/* ---- Length and slices. A string's positions count code points ---- */

Value op_length(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    if (value.type != ARREXP_STRING)
        return failed(value) ? value : make_number(value.length);
    if (!charge_bytes(context, node, value.length))
        return FAILURE;
    return make_number((double)utf8_count(value.as.string, value.length));
}

/* Counts the items of an array in the data without building it. */
Value op_length_slot(Context *context, const Node *node)
{
    const Node *source = &node->args[0];
    Unbuilt array = {0};
    if (context->slots[source->slot].type != ARREXP_STRING && !record_peek(context, source, &array))
        return fail_here(source);
    return unbuilt_is_array(array) ? placed(source, unbuilt_length(context, array))
                                   : op_length(context, node);
}

static Value slice_array(Heap *heap, Value array, double from, double to)
{
    size_t start = position_within(from, array.length);
    size_t end = position_within(to, array.length);
    return array_of(heap, array.as.items + start, end > start ? end - start : 0);
}

/*
 * The byte offset of a position, which counts from the end if it is negative. Adds the number of
 * bytes that it scanned to `walked`.
 */
static size_t offset_of(Value text, double position, size_t *walked)
{
    size_t count = (size_t)fmin(fabs(position), text.length);
    if (count == text.length)
        return position < 0 ? 0 : text.length;
    if (position > -1) {
        size_t offset = utf8_offset(text.as.string, text.length, count);
        *walked += offset;
        return offset;
    }
    size_t offset = text.length;
    while (offset > 0 && count > 0)
        count -= !utf8_continues(text.as.string[--offset]);
    *walked += text.length - offset;
    return offset;
}

static Value slice_text(Heap *heap, Value text, double from, double to)
{
    size_t walked = 0;
    size_t start = offset_of(text, from, &walked);
    size_t end = offset_of(text, to, &walked);
    if (!heap_charge(heap, walked / BYTES_PER_STEP))
        return FAILURE;
    return end > start ? make_string(text.as.string + start, end - start) : STRING_OF("");
}

Value op_slice(Context *context, const Node *node)
{
    Value whole = arg(context, node, 0);
    Value from = failed(whole) ? whole : finite_arg(context, node, 1);
    if (failed(from))
        return from;
    Value to = node->count > 2 ? finite_arg(context, node, 2) : make_number(whole.length);
    if (failed(to))
        return to;
    return placed(node, (whole.type == ARREXP_STRING ? slice_text : slice_array)(
                            &context->heap, whole, from.as.number, to.as.number));
}

static bool measures_slot(Call *call)
{
    return call->node->args[0].opcode == OP_SLOT;
}

static bool build_length(Call *call)
{
    return measures_slot(call) || fuse_total(call);
}

/* ---- Building from arguments ---- */

Value op_list(Context *context, const Node *node)
{
    Value *items = array_new(&context->heap, node->count);
    if (!items)
        return fail_here(node);
    if (!all_args(context, node, items))
        return FAILURE;
    return placed(node, array_seal(&context->heap, items, node->count));
}

/* The fast path has `known` keys: distinct constants, which need no evaluating and no search. */
INLINE Value dict(Context *context, const Node *node, bool known)
{
    size_t count = node->count / 2;
    Member *members = object_new(&context->heap, count);
    if (!members)
        return fail_here(node);
    for (size_t i = 0; i < count; i++) {
        Value key = known ? node->args[2 * i].constant : arg(context, node, 2 * i);
        if (!known && failed(key))
            return FAILURE;
        members[i] = (Member){key, known ? eval(context, &node->args[2 * i + 1])
                                         : arg(context, node, 2 * i + 1)};
        if (failed(members[i].value))
            return FAILURE;
    }
    return placed(node,
                  (known ? object_seal_distinct : object_seal)(&context->heap, members, count));
}

DEFINE_OPERATOR(op_dict, dict, false)
DEFINE_OPERATOR(op_dict_known, dict, true)

static bool has_known_keys(Call *call)
{
    const Node *node = call->node;
    bool known = node->count / 2 <= SMALL_OBJECT;
    for (uint32_t i = 0; known && i < node->count; i += 2) {
        known = literal_arg(node, i).type == ARREXP_STRING;
        for (uint32_t earlier = 0; known && earlier < i; earlier += 2)
            known = !same_text(node->args[earlier].constant, node->args[i].constant);
    }
    return known;
}

/* Joins the items of arrays, or the members of objects. */
INLINE Value join_containers(Context *context, const Node *node, bool objects)
{
    Heap *heap = &context->heap;
    Value few[FEW_ARGS];
    Value *parts = room_for_args(context, node, few);
    if (!parts || !all_args(context, node, parts))
        return FAILURE;
    uint64_t total = 0;
    for (uint32_t i = 0; i < node->count; i++)
        total += parts[i].length;
    void *joined = objects ? (void *)object_new(heap, total) : (void *)array_new(heap, total);
    if (!joined)
        return fail_here(node);
    size_t size = objects ? sizeof(Member) : sizeof(Value);
    size_t count = 0;
    for (uint32_t i = 0; i < node->count; count += parts[i++].length)
        memcpy((char *)joined + count * size, parts[i].as.items, parts[i].length * size);
    return placed(node,
                  objects ? object_seal(heap, joined, count) : array_seal(heap, joined, count));
}

DEFINE_OPERATOR(op_append, join_containers, false)
DEFINE_OPERATOR(op_merge, join_containers, true)

/* ---- The members of objects ---- */

enum {
    SORTING_STEPS = 8 /* for each key: qsort() makes about 20 comparisons if there are millions */
};

static int compare_positions(const void *a, const void *b)
{
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static uint32_t position_of(Value object, const Value *found)
{
    return (uint32_t)((size_t)((const char *)found - (const char *)object.as.members) /
                      sizeof(Member));
}

/* Copies the members of an object that are not at the `count` ascending positions. */
static size_t copy_others(Member *out, Value object, const uint32_t *positions, size_t count)
{
    size_t kept = 0;
    size_t next = 0;
    for (uint32_t i = 0; i < object.length; i++) {
        if (next == count || positions[next] != i)
            out[kept++] = object.as.members[i];
        while (next < count && positions[next] == i)
            next++;
    }
    return kept;
}

/* Makes an object of the members at some positions, which may repeat, or else of all the others. */
static Value copy_members(Heap *heap, Value object, uint32_t *positions, size_t count, bool others)
{
    if (others && count == 0)
        return object;
    qsort(positions, count, sizeof *positions, compare_positions);
    Member *members = object_new(heap, others ? object.length : count);
    if (!members)
        return FAILURE;
    if (others)
        return object_seal(heap, members, copy_others(members, object, positions, count));
    for (size_t i = 0; i < count; i++)
        members[i] = object.as.members[positions[i]];
    return object_seal(heap, members, count);
}

/* Finds the members that `pick` or `omit` names, without reading the rest. */
static Value select_members(Context *context, const Node *node, bool omit)
{
    Value object = arg(context, node, 0);
    if (failed(object))
        return object;
    uint32_t *positions = heap_alloc(&context->heap, (uint64_t)node->count * sizeof *positions);
    if (!positions)
        return fail_here(node);
    size_t count = 0;
    for (uint32_t i = 1; i < node->count; i++) {
        Value key = arg(context, node, i);
        if (failed(key) ||
            !charge(context, node, key_steps(key) + search_steps(object) + SORTING_STEPS))
            return FAILURE;
        const Value *found = object_find(object, key);
        if (found)
            positions[count++] = position_of(object, found);
        else if (!warn_of_absent_key(context, node, object, key))
            return fail_here(node);
    }
    return placed(node, copy_members(&context->heap, object, positions, count, omit));
}

DEFINE_OPERATOR(op_pick, select_members, false)
DEFINE_OPERATOR(op_omit, select_members, true)

static Value keys_or_values(Context *context, const Node *node, bool keys)
{
    Value object = arg(context, node, 0);
    if (failed(object))
        return object;
    Value *items = array_new(&context->heap, object.length);
    if (!items)
        return fail_here(node);
    for (uint32_t i = 0; i < object.length; i++)
        items[i] = keys ? object.as.members[i].key : object.as.members[i].value;
    return placed(node, array_seal(&context->heap, items, object.length));
}

DEFINE_OPERATOR(op_keys, keys_or_values, true)
DEFINE_OPERATOR(op_values, keys_or_values, false)

static Value pair_of(Heap *heap, const Member *member)
{
    Value *pair = array_new(heap, 2);
    if (!pair)
        return FAILURE;
    pair[0] = member->key;
    pair[1] = member->value;
    return array_seal(heap, pair, 2);
}

Value op_entries(Context *context, const Node *node)
{
    Value object = arg(context, node, 0);
    if (failed(object))
        return object;
    Value *pairs = array_new(&context->heap, object.length);
    if (!pairs)
        return fail_here(node);
    for (uint32_t i = 0; i < object.length; i++) {
        pairs[i] = pair_of(&context->heap, &object.as.members[i]);
        if (failed(pairs[i]))
            return fail_here(node);
    }
    return placed(node, array_seal(&context->heap, pairs, object.length));
}

Value op_from_entries(Context *context, const Node *node)
{
    Value pairs = arg(context, node, 0);
    if (failed(pairs) || !charge(context, node, pairs.length))
        return FAILURE;
    Member *members = object_new(&context->heap, pairs.length);
    if (!members)
        return fail_here(node);
    for (uint32_t i = 0; i < pairs.length; i++) {
        Value pair = pairs.as.items[i];
        if (pair.type != ARREXP_ARRAY || pair.length != 2)
            return fail_item(context, &node->args[0], "[key, value] pairs", i, pair);
        if (pair.as.items[0].type != ARREXP_STRING)
            return fail_item(context, &node->args[0], "keys that are strings", i, pair.as.items[0]);
        members[i] = (Member){pair.as.items[0], pair.as.items[1]};
    }
    return placed(node, object_seal(&context->heap, members, pairs.length));
}

static const Advice selection_advice[] = {
    {1, TYPE_ARRAY, "for an array of objects, use map"},
    {1, TYPE_STRING, "the object comes first"},
    {0, TYPE_ARRAY, "give each key as an argument of its own"},
    {.text = NULL},
};

/* ---- Arrays from arrays ---- */

/* Adds the number of flattened items to `count`. It charges for write_flat() as well as itself. */
static bool count_flat(Heap *heap, Value array, uint32_t depth, uint64_t *count)
{
    if (!heap_charge(heap, 2 * (uint64_t)array.length))
        return false;
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (item.type != ARREXP_ARRAY || depth == 0)
            ++*count;
        else if (!count_flat(heap, item, depth - 1, count))
            return false;
    }
    return true;
}

/* Returns the end of what it wrote. */
static Value *write_flat(Value *out, Value array, uint32_t depth)
{
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (item.type != ARREXP_ARRAY || depth == 0)
            *out++ = item;
        else
            out = write_flat(out, item, depth - 1);
    }
    return out;
}

static bool valid_depth(Context *context, const Node *node, Value depth)
{
    double levels = nearest_double(depth);
    return (is_finite(levels) && levels >= 0 && levels == floor(levels)) ||
           !failed(fail_argument(context, &node->args[1], "a whole number from 0 up", depth));
}

Value op_flatten(Context *context, const Node *node)
{
    Value args[] = {MISSING, make_number(1)};
    if (!all_args(context, node, args) || !valid_depth(context, node, args[1]))
        return FAILURE;
    Heap *heap = &context->heap;
    uint32_t depth = (uint32_t)fmin(args[1].as.number, MAX_VALUE_DEPTH);
    uint64_t count = 0;
    Value *items = count_flat(heap, args[0], depth, &count) ? array_new(heap, count) : NULL;
    if (!items)
        return fail_here(node);
    write_flat(items, args[0], depth);
    return placed(node, array_seal(heap, items, (size_t)count));
}

static bool check_flatten(Context *context, const Node *node)
{
    Value depth = literal_arg(node, 1);
    return !is_number(depth) || valid_depth(context, node, depth);
}

Value op_reverse(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    if (failed(array))
        return FAILURE;
    Value *items = array_new(&context->heap, array.length);
    if (!items)
        return fail_here(node);
    for (uint32_t i = 0; i < array.length; i++)
        items[i] = array.as.items[array.length - 1 - i];
    return placed(node, array_seal(&context->heap, items, array.length));
}

/* ---- Ranges ---- */

enum {
    START,
    END,
    STEP,
    BOUND_COUNT
};

/* Allocates room for a range, with one item to spare because the division is rounded. */
static Value *room_for_range(Heap *heap, double span, double step, size_t *room)
{
    *room = (size_t)fmin(fmax(ceil(span / step), 0) + 1, MAX_VALUE_SIZE);
    Value *items = array_new(heap, *room);
    return items && heap_charge(heap, *room) ? items : NULL;
}

/* Each number is worked out from the start, so that rounding errors do not add up. */
static Value range_of_doubles(Context *context, const Node *node, const Value *bounds)
{
    double start = nearest_double(bounds[START]);
    double end = nearest_double(bounds[END]);
    double step = nearest_double(bounds[STEP]);
    if (!is_finite(end - start))
        return fail_not_finite(context, node, end - start, (double[]){start, end}, 2);
    size_t room;
    Value *items = room_for_range(&context->heap, end - start, step, &room);
    if (!items)
        return fail_here(node);
    size_t count = 0;
    for (; count < room; count++) {
        double next = start + (double)count * step;
        if (step > 0 ? next >= end : next <= end)
            break;
        if (count && next == items[count - 1].as.number)
            return fail(context, node, "has a step too small to change a number as large as %s",
                        excerpt_value(items[count - 1], &array_syntax.about).text);
        items[count] = make_number(next);
    }
    return placed(node, array_seal(&context->heap, items, count));
}

static Value range_of_integers(Heap *heap, const Integer *bounds)
{
    Value span = sum_of_two(make_integer(bounds[END]), make_integer(integer_negate(bounds[START])));
    size_t room;
    Value *items = room_for_range(heap, nearest_double(span), integer_nearest(bounds[STEP]), &room);
    if (!items)
        return FAILURE;
    int direction = bounds[STEP].negative ? -1 : 1;
    IntegerSum sum = {0};
    integer_sum_add(&sum, bounds[START]);
    size_t count = 0;
    Integer next;
    while (integer_sum_total(sum, &next) && integer_order(next, bounds[END]) * direction < 0) {
        assert(count < room);
        items[count++] = make_integer(next);
        integer_sum_add(&sum, bounds[STEP]);
    }
    return array_seal(heap, items, count);
}

/* The range is exact if one bound is a 64-bit integer and the others are whole. */
static NOINLINE Value make_range(Context *context, const Node *node, const Value *bounds)
{
    bool exact = is_int64(bounds[START]) || is_int64(bounds[END]) || is_int64(bounds[STEP]);
    Integer integers[BOUND_COUNT];
    for (size_t i = 0; exact && i < BOUND_COUNT; i++)
        exact = exact_integer(number_widen(bounds[i]), &integers[i]);
    return exact ? placed(node, range_of_integers(&context->heap, integers))
                 : range_of_doubles(context, node, bounds);
}

static bool valid_step(Context *context, const Node *node, Value step)
{
    return nearest_double(step) != 0 ||
           !failed(fail_argument(context, &node->args[STEP], "a step other than 0", step));
}

Value op_range(Context *context, const Node *node)
{
    Value bounds[BOUND_COUNT] = {[STEP] = make_number(1)};
    for (uint32_t i = 0; i < node->count; i++) {
        bounds[i] = finite_arg(context, node, i);
        if (failed(bounds[i]))
            return FAILURE;
    }
    return valid_step(context, node, bounds[STEP]) ? make_range(context, node, bounds) : FAILURE;
}

static bool check_range(Context *context, const Node *node)
{
    Value step = literal_arg(node, STEP);
    return !is_number(step) || valid_step(context, node, step);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("length", "text-or-array", 1, 1, .takes = "q", .gives = TYPE_NUMBER),
     .summary = "How many code points or items", .opcode = OP_LENGTH, .build = build_length,
     .variants = VARIANTS({.opcode = OP_LENGTH_SLOT, .fast_path = true, .fits = measures_slot},
                          {.opcode = OP_LENGTH_FUSED, .fast_path = true, .fits = is_fused})},
    {SIGNATURE("slice", "text-or-array start [end]", 2, 3, .takes = "qnn",
               .gives = TYPE_STRING | TYPE_ARRAY, .flags = SLOW),
     .summary = "The part from start to before end; negatives count from the end",
     .opcode = OP_SLICE},
    {SIGNATURE("list", "item ...", 0, MANY, .gives = TYPE_ARRAY, .flags = HOLDS),
     .summary = "An array", .opcode = OP_LIST},
    {SIGNATURE("dict", "key value ...", 0, MANY, .takes = "*sx", .gives = TYPE_OBJECT,
               .flags = HOLDS, .repeated = {ROLE_VALUE, ROLE_VALUE}),
     .summary = "An object, keys in order", .opcode = OP_DICT,
     .variants = VARIANTS({.opcode = OP_DICT_KNOWN, .fast_path = true, .fits = has_known_keys})},
    {SIGNATURE("keys", "object", 1, 1, .takes = "o", .gives = TYPE_ARRAY),
     .summary = "An object's keys", .opcode = OP_KEYS},
    {SIGNATURE("values", "object", 1, 1, .takes = "o", .gives = TYPE_ARRAY),
     .summary = "An object's values", .opcode = OP_VALUES},
    {SIGNATURE("merge", "object ...", 0, MANY, .takes = "*o", .gives = TYPE_OBJECT),
     .summary = "One object with the members of all; a later value wins", .opcode = OP_MERGE,
     .advice = ADVICE({0, TYPE_ARRAY, "to join arrays, use append; to merge an array's items, use reduce"})},
    {SIGNATURE("pick", "object key ...", 1, MANY, .takes = "o*s", .gives = TYPE_OBJECT),
     .summary = "An object with only those keys", .opcode = OP_PICK, .advice = selection_advice},
    {SIGNATURE("omit", "object key ...", 1, MANY, .takes = "o*s", .gives = TYPE_OBJECT),
     .summary = "An object without those keys", .opcode = OP_OMIT, .advice = selection_advice},
    {SIGNATURE("entries", "object", 1, 1, .takes = "o", .gives = TYPE_ARRAY),
     .summary = "An object's [key, value] pairs", .opcode = OP_ENTRIES},
    {SIGNATURE("from-entries", "array", 1, 1, .takes = "a", .gives = TYPE_OBJECT),
     .summary = "An object from [key, value] pairs", .opcode = OP_FROM_ENTRIES,
     .advice = ADVICE({1, TYPE_OBJECT, "make pairs of it with entries"})},
    {SIGNATURE("append", "array ...", 0, MANY, .takes = "*a", .gives = TYPE_ARRAY),
     .summary = "One array with the items of all", .opcode = OP_APPEND,
     .advice = ADVICE({0, TYPE_NUMBER | TYPE_BOOLEAN, "to add one item, put it in a list"},
                      {0, TYPE_STRING, "to add one item, put it in a list; to join text, use concat"},
                      {0, TYPE_OBJECT, "to add one item, put it in a list; to join objects, use merge"})},
    {SIGNATURE("flatten", "array [depth]", 1, 2, .takes = "an", .gives = TYPE_ARRAY),
     .summary = "An array with its inner arrays opened, one level deep by default",
     .opcode = OP_FLATTEN, .check = check_flatten},
    {SIGNATURE("reverse", "array", 1, 1, .takes = "a", .gives = TYPE_ARRAY),
     .summary = "The items, last first", .opcode = OP_REVERSE,
     .advice = ADVICE({1, TYPE_STRING, "to reverse text, split it on \"\" and join the result"})},
    {SIGNATURE("range", "start end [step]", 2, 3, .takes = "nnn", .gives = TYPE_ARRAY,
               .flags = EXACT | SLOW),
     .summary = "The numbers from start to before end", .opcode = OP_RANGE, .check = check_range},
};
/* clang-format on */

DEFINE_FAMILY(containers_family, operators);
