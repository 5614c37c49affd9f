/*
 * The operators that order or group items by a key. They take "array [name key]": an item's key is
 * the value of the body, or the item itself if there is no body.
 */
#include "ops/core/common.h"
#include "ops/family.h"

#include "advice/warn.h"
#include "base/utf8.h"
#include "value/coerce.h"
#include "value/compare.h"
#include "value/container.h"
#include "value/set.h"

/* An item's key. It may be a flawed token, or undefined in a lenient program. */
INLINE Value key_of(Context *context, const Node *node, Value item)
{
    return node->count > 1 ? eval_body(context, node, node->local, item) : item;
}

/* The argument to blame for a bad key. */
INLINE const Node *key_source(const Node *node)
{
    return &node->args[node->count - 1];
}

/* ---- Ordering keys (see value/compare.h) ---- */

/* Fails unless the key of the item at `index` can be ordered with the first item's key. */
static bool check_key(Context *context, const Node *node, Value key, uint32_t index, Value first)
{
    bool alike = json_type(key) == json_type(first);
    if (alike && is_ordered_scalar(key))
        return true;
    if (!alike || key.type != ARREXP_ARRAY) {
        fail_item(context, key_source(node), "all numbers, all strings or all arrays", index, key);
        return false;
    }
    Value unordered = placed(node, first_unordered(&context->heap, key));
    if (unordered.type != ARREXP_MISSING && !failed(unordered))
        fail_item(context, key_source(node), "arrays of numbers and strings", index, unordered);
    return unordered.type == ARREXP_MISSING;
}

/* Reports why value_order() failed. */
static COLD bool refuse_order(Context *context, const Node *node, const ValueOrder *order)
{
    if (!order->clashed)
        return !failed(fail_here(node));
    if (!fail_begin(context, node->ast))
        return false;
    /* The two are named in the order of their types, whichever the sort met first. */
    const arrexp_syntax_info *syntax = &context->program->syntax->about;
    const Value *pair = order->clash;
    size_t low = json_type(pair[0]) > json_type(pair[1]);
    error_append("cannot order the %s %s and the %s %s, which are at the same place in two keys",
                 type_name(pair[low].type), excerpt_value(pair[low], syntax).text,
                 type_name(pair[!low].type), excerpt_value(pair[!low], syntax).text);
    fail_here(key_source(node));
    return false;
}

/* As value_order() for two checked keys, with its failures as errors at `node`. */
INLINE bool order_keys(Context *context, const Node *node, Value a, Value b, int *sign)
{
    ValueOrder order;
    order.clashed = false;
    if (UNLIKELY(!value_order(&context->heap, a, b, &order)))
        return refuse_order(context, node, &order);
    *sign = order.sign;
    return true;
}

/* Warns if two checked keys are, or first differ in, text that is ordered unlike what it spells. */
static bool watch_keys(Context *context, const Node *node, Value a, Value b)
{
    if (a.type == ARREXP_STRING && b.type == ARREXP_STRING)
        return !may_be_misordered(context, a) || warn_if_misordered(context, node, a, b) ||
               !failed(fail_here(node));
    if (a.type != ARREXP_ARRAY || b.type != ARREXP_ARRAY)
        return true;
    for (uint32_t i = 0; i < a.length && i < b.length && take_look(context, WATCH_ORDER); i++) {
        Value x = a.as.items[i];
        Value y = b.as.items[i];
        if (x.type != y.type || x.type == ARREXP_ARRAY ||
            (is_number(x) ? number_order(x, y) : x.length > LONGEST_LOOKALIKE || !same_text(x, y)))
            return watch_keys(context, node, x, y);
    }
    return true;
}

/* The first item with the least key, or with the greatest. */
static Value extreme_by(Context *context, const Node *node, bool greatest)
{
    Value array = filled_array_arg(context, node, 0);
    if (failed(array))
        return array;
    Value best_key = MISSING;
    uint32_t best = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        Value key = key_of(context, node, array.as.items[i]);
        best_key = i ? best_key : key;
        int order = 0;
        if (failed(key) || !check_key(context, node, key, i, best_key) ||
            (i && !order_keys(context, node, key, best_key, &order)))
            return FAILURE;
        if (order && key.type != ARREXP_NUMBER && is_watching(context, WATCH_ORDER) &&
            !watch_keys(context, node, best_key, key))
            return FAILURE;
        if (greatest ? order > 0 : order < 0) {
            best_key = key;
            best = i;
        }
    }
    return usable(context, node, array.as.items[best]);
}

DEFINE_OPERATOR(op_min_by, extreme_by, false)
DEFINE_OPERATOR(op_max_by, extreme_by, true)

/* ---- Grouping ---- */

/* An array's items, sorted into groups that are numbered in order of first appearance. */
typedef struct {
    ValueSet keys;
    uint32_t *group_of; /* by item */
} Grouping;

/* Adds the key of the item at `index` to the set, and returns the set's copy. NULL on failure. */
typedef const Value *EnterKey(Context *context, const Node *node, ValueSet *keys, Value key,
                              uint32_t index);

static const Value *enter_value(Context *context, const Node *node, ValueSet *keys, Value key,
                                uint32_t index)
{
    Value flaw = value_flaw(key);
    if (flaw.type == VALUE_FLAWED) {
        fail_item(context, key_source(node), "values", index, flaw);
        return NULL;
    }
    const Value *kept = set_enter(keys, &context->heap, key);
    if (!kept)
        fail_here(node);
    return kept;
}

enum {
    NUMBER_TEXT_STEPS = 8
};

/* The keys of `group-by` become an object's keys, so each is converted to text first. */
static NOINLINE const Value *enter_text(Context *context, const Node *node, ValueSet *keys,
                                        Value key, uint32_t index)
{
    if (!is_scalar(key)) {
        fail_item(context, key_source(node), "a string, number, boolean or null", index, key);
        if (is_container(key) && !context->quiet)
            error_append("; convert it with to-json");
        return NULL;
    }
    if (is_number(key) && !charge(context, node, NUMBER_TEXT_STEPS))
        return NULL;
    char room[NUMBER_SIZE];
    uint32_t known = keys->count;
    Value *kept = set_enter(keys, &context->heap, coerce_text(key, room));
    if (kept && keys->count > known && is_number(key))
        *kept = heap_copy(&context->heap, room, kept->length);
    if (kept && !failed(*kept))
        return kept;
    fail_here(node);
    return NULL;
}

/* Evaluates the array and each item's key, fills in `groups`, and returns the array. */
INLINE Value read_groups(Context *context, const Node *node, Grouping *groups, EnterKey *enter)
{
    Value array = arg(context, node, 0);
    if (failed(array))
        return array;
    groups->keys = (ValueSet){.most = array.length};
    groups->group_of = heap_alloc(&context->heap, (uint64_t)array.length * sizeof(uint32_t));
    if (!groups->group_of)
        return fail_here(node);
    for (uint32_t i = 0; i < array.length; i++) {
        Value key = key_of(context, node, array.as.items[i]);
        if (failed(key))
            return key;
        key = key.type == ARREXP_MISSING ? NULL_VALUE : key;
        const Value *kept = enter(context, node, &groups->keys, key, i);
        if (!kept)
            return FAILURE;
        groups->group_of[i] = (uint32_t)(kept - groups->keys.values);
    }
    return array;
}

Value op_unique(Context *context, const Node *node)
{
    Grouping groups;
    Value array = read_groups(context, node, &groups, enter_value);
    if (failed(array))
        return array;
    Value *firsts = array_new(&context->heap, groups.keys.count);
    if (!firsts)
        return fail_here(node);
    uint32_t count = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        if (groups.group_of[i] == count)
            firsts[count++] = array.as.items[i];
    }
    assert(count == groups.keys.count);
    return placed(node, array_seal(&context->heap, firsts, count));
}

/* The array of one group, while it is being filled. */
typedef struct {
    Value *items;
    uint32_t count;
} GroupItems;

static NOINLINE Value object_of_groups(Heap *heap, Value array, const Grouping *groups)
{
    uint32_t count = groups->keys.count;
    GroupItems *arrays = heap_alloc(heap, (uint64_t)count * sizeof *arrays);
    Member *members = arrays ? object_new(heap, count) : NULL;
    if (!members)
        return FAILURE;
    memset(arrays, 0, count * sizeof *arrays);
    for (uint32_t i = 0; i < array.length; i++)
        arrays[groups->group_of[i]].count++;
    for (uint32_t i = 0; i < count; i++) {
        arrays[i] = (GroupItems){array_new(heap, arrays[i].count), 0};
        if (!arrays[i].items)
            return FAILURE;
    }
    for (uint32_t i = 0; i < array.length; i++) {
        GroupItems *group = &arrays[groups->group_of[i]];
        group->items[group->count++] = array.as.items[i];
    }
    for (uint32_t i = 0; i < count; i++) {
        members[i].key = groups->keys.values[i];
        members[i].value = array_seal(heap, arrays[i].items, arrays[i].count);
        if (failed(members[i].value))
            return FAILURE;
    }
    return object_seal(heap, members, count);
}

Value op_group_by(Context *context, const Node *node)
{
    Grouping groups;
    Value array = read_groups(context, node, &groups, enter_text);
    return failed(array) ? array : placed(node, object_of_groups(&context->heap, array, &groups));
}

/* ---- Sorting ---- */

enum {
    MOST_NEIGHBOURS = 128 /* the pairs of sorted keys that are looked at for a warning */
};

/* An item's key and its position. All the keys have one type, which is left out to save space. */
typedef struct {
    uint32_t position;
    uint32_t length; /* of a string or an array; for a number, its EntryNumber */
    union {
        double number;
        uint64_t magnitude;
        const char *string;
        const Value *items;
    };
} SortEntry;

typedef enum {
    ENTRY_DOUBLE,
    ENTRY_INT64,
    ENTRY_NEGATIVE_INT64
} EntryNumber;

/* The type of the keys in one call. Doubles and strings each have a specialised merge loop. */
typedef enum {
    KEYS_DOUBLES,
    KEYS_STRINGS,
    KEYS_NUMBERS, /* some are 64-bit integers */
    KEYS_ARRAYS,
} SortKind;

typedef struct {
    Context *context;
    const Node *node;
    SortKind kind;
    bool failed;
} Sorter;

static SortEntry number_entry(uint32_t position, Value key)
{
    if (!is_int64(key))
        return (SortEntry){position, ENTRY_DOUBLE, {.number = key.as.number}};
    Integer integer = int64_of(key);
    return (SortEntry){position,
                       integer.negative ? ENTRY_NEGATIVE_INT64 : ENTRY_INT64,
                       {.magnitude = integer.magnitude}};
}

static Value entry_number(const SortEntry *entry)
{
    if (entry->length == ENTRY_DOUBLE)
        return make_number(entry->number);
    return make_integer((Integer){entry->length == ENTRY_NEGATIVE_INT64, entry->magnitude});
}

static Value entry_key(const SortEntry *entry, SortKind kind)
{
    return kind == KEYS_ARRAYS ? make_view(ARREXP_ARRAY, entry->items, entry->length)
                               : entry_number(entry);
}

/* Whether a sorts before b. After a failure it is always false, so the current merge just ends. */
INLINE bool goes_before(Sorter *sorter, SortKind kind, const SortEntry *a, const SortEntry *b)
{
    if (kind == KEYS_DOUBLES)
        return a->number < b->number;
    if (kind == KEYS_NUMBERS && a->length == b->length)
        return number_order(entry_number(a), entry_number(b)) < 0;
    if (sorter->failed)
        return false;
    int order = 0;
    if (kind == KEYS_STRINGS) {
        size_t shared;
        order = utf8_order(a->string, a->length, b->string, b->length, &shared);
        sorter->failed = !charge(sorter->context, sorter->node, 1 + shared / BYTES_PER_STEP);
    } else {
        sorter->failed = !order_keys(sorter->context, sorter->node, entry_key(a, kind),
                                     entry_key(b, kind), &order);
    }
    return order < 0;
}

/* Merges the two sorted halves of `from`. */
INLINE void merge(Sorter *sorter, SortKind kind, SortEntry *to, const SortEntry *from, size_t count)
{
    const SortEntry *middle = from + count / 2;
    const SortEntry *left = from;
    const SortEntry *right = middle;
    while (left < middle && right < from + count) {
        bool take_right = goes_before(sorter, kind, right, left);
        *to++ = *(take_right ? right : left);
        right += take_right;
        left += !take_right;
    }
    while (left < middle)
        *to++ = *left++;
    while (right < from + count)
        *to++ = *right++;
}

/*
 * Sorts into `to`. Both arrays must start with the same entries. qsort() would not do: it need not
 * be stable, it may allocate, and it cannot stop when the steps run out.
 */
static bool merge_sort(Sorter *sorter, SortEntry *to, SortEntry *from, size_t count)
{
    if (count < 2)
        return true;
    size_t half = count / 2;
    if (!merge_sort(sorter, from, to, half) ||
        !merge_sort(sorter, from + half, to + half, count - half))
        return false;
    if (sorter->kind == KEYS_DOUBLES)
        merge(sorter, KEYS_DOUBLES, to, from, count);
    else if (sorter->kind == KEYS_STRINGS)
        merge(sorter, KEYS_STRINGS, to, from, count);
    else
        merge(sorter, sorter->kind, to, from, count);
    return !sorter->failed && charge(sorter->context, sorter->node, count);
}

/* Makes an entry from each item's key, and sets the sorter's `kind` from the keys' type. */
static bool read_keys(Sorter *sorter, Value array, SortEntry *entries)
{
    Value first = MISSING;
    for (uint32_t i = 0; i < array.length; i++) {
        Value key = key_of(sorter->context, sorter->node, array.as.items[i]);
        first = i ? first : key;
        if (key.type == first.type && key.type == ARREXP_NUMBER && !isnan(key.as.number)) {
            entries[i] = number_entry(i, key);
        } else if (key.type == first.type && key.type == ARREXP_STRING) {
            entries[i] = (SortEntry){i, key.length, {.string = key.as.string}};
            sorter->kind = KEYS_STRINGS;
        } else if (failed(key) || !check_key(sorter->context, sorter->node, key, i, first)) {
            return false;
        } else if (is_number(key)) {
            entries[i] = number_entry(i, key);
            sorter->kind = KEYS_NUMBERS;
        } else {
            entries[i] = (SortEntry){i, key.length, {.items = key.as.items}};
            sorter->kind = KEYS_ARRAYS;
        }
    }
    return true;
}

static Value sorted_key(const SortEntry *entry, SortKind kind)
{
    return kind == KEYS_STRINGS ? make_string(entry->string, entry->length)
                                : entry_key(entry, kind);
}

/* Looks at neighbours in the result. Digits come before letters, so any word would be last. */
static NOINLINE bool watch_sorted(const Sorter *sorter, const SortEntry *entries, size_t count)
{
    Context *context = sorter->context;
    SortKind kind = sorter->kind;
    if (kind == KEYS_STRINGS && !may_spell_quantity(sorted_key(&entries[count - 1], kind)))
        return true;
    /* Numbers that are out of order may be far apart, so a long array is sampled. */
    size_t stride = count / MOST_NEIGHBOURS + 1;
    for (size_t i = stride; i < count && is_watching(context, WATCH_ORDER); i += stride) {
        if (!watch_keys(context, sorter->node, sorted_key(&entries[i - stride], kind),
                        sorted_key(&entries[i], kind)))
            return false;
    }
    return true;
}

Value op_sort(Context *context, const Node *node)
{
    Heap *heap = &context->heap;
    Value array = arg(context, node, 0);
    if (failed(array))
        return array;
    size_t count = array.length;
    SortEntry *entries = heap_alloc(heap, 2 * (uint64_t)count * sizeof *entries);
    Value *sorted = entries ? array_new(heap, count) : NULL;
    if (!sorted)
        return fail_here(node);
    Sorter sorter = {context, node, KEYS_DOUBLES, false};
    if (!read_keys(&sorter, array, entries))
        return FAILURE;
    SortEntry *copy = memcpy(entries + count, entries, count * sizeof *entries);
    if (!merge_sort(&sorter, entries, copy, count))
        return FAILURE;
    if ((sorter.kind == KEYS_STRINGS || sorter.kind == KEYS_ARRAYS) &&
        is_watching(context, WATCH_ORDER) && !watch_sorted(&sorter, entries, count))
        return FAILURE;
    for (size_t i = 0; i < count; i++)
        sorted[i] = array.as.items[entries[i].position];
    return placed(node, array_seal(heap, sorted, count));
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("min-by", "array name key", 3, 3, .takes = "a", .gives = ANY_VALUE, .flags = KEYED,
               .first = {ROLE_VALUE, ROLE_NAME, ROLE_BODY}),
     .summary = "The first item with the least key", .opcode = OP_MIN_BY},
    {SIGNATURE("max-by", "array name key", 3, 3, .takes = "a", .gives = ANY_VALUE, .flags = KEYED,
               .first = {ROLE_VALUE, ROLE_NAME, ROLE_BODY}),
     .summary = "The first item with the greatest key", .opcode = OP_MAX_BY},
    {SIGNATURE("unique", "array [name key]", 1, 3, .takes = "a", .gives = TYPE_ARRAY,
               .flags = SLOW | KEYED, .first = {ROLE_VALUE}, .repeated = {ROLE_NAME, ROLE_BODY}),
     .summary = "The first item of each distinct value or key, in order", .opcode = OP_UNIQUE},
    {SIGNATURE("group-by", "array name key", 3, 3, .takes = "a", .gives = TYPE_OBJECT,
               .flags = SLOW | KEYED, .first = {ROLE_VALUE, ROLE_NAME, ROLE_BODY}),
     .summary = "An object that has an array of the items for each key", .opcode = OP_GROUP_BY},
    {SIGNATURE("sort", "array [name key]", 1, 3, .takes = "a", .gives = TYPE_ARRAY, .flags = KEYED,
               .first = {ROLE_VALUE}, .repeated = {ROLE_NAME, ROLE_BODY}),
     .summary = "Numbers, strings or arrays in order, or items by such a key; stable",
     .opcode = OP_SORT},
};
/* clang-format on */

DEFINE_FAMILY(keyed_family, operators);
