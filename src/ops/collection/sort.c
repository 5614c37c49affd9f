/* A merge sort. qsort() need not be stable, allocates, and cannot stop when the steps run out. */
#include "ops/family.h"

#include "base/utf8.h"
#include "ops/collection/key.h"
#include "ops/collection/order.h"
#include "value/container.h"

/* An item's key and where the item is. The key's type is left out, to keep an entry small. */
typedef struct {
    uint32_t position;
    uint32_t length; /* of a string or an array; for a number, its NumberForm */
    union {
        double number;
        uint64_t magnitude;
        const char *string;
        const Value *items;
    };
} Entry;

typedef enum {
    FORM_DOUBLE,
    FORM_WIDE,
    FORM_NEGATIVE_WIDE
} NumberForm;

/* What the keys of one call are. Each kind has a merging loop of its own. */
typedef enum {
    KEYS_DOUBLES,
    KEYS_STRINGS,
    KEYS_NUMBERS, /* some are wide */
    KEYS_ARRAYS,
} KeyKind;

typedef struct {
    Context *context;
    const Node *node;
    KeyKind kind;
    bool failed;
} Sorter;

static Entry number_entry(uint32_t position, Value key)
{
    if (!is_wide(key))
        return (Entry){position, FORM_DOUBLE, {.number = key.as.number}};
    Integer integer = wide_integer(key);
    return (Entry){position,
                   integer.negative ? FORM_NEGATIVE_WIDE : FORM_WIDE,
                   {.magnitude = integer.magnitude}};
}

static Value entry_number(const Entry *entry)
{
    if (entry->length == FORM_DOUBLE)
        return make_number(entry->number);
    return make_integer((Integer){entry->length == FORM_NEGATIVE_WIDE, entry->magnitude});
}

static Value entry_key(const Entry *entry, KeyKind kind)
{
    return kind == KEYS_ARRAYS ? make_view(ARREXP_ARRAY, entry->items, entry->length)
                               : entry_number(entry);
}

/* After a failure this returns false, and the merge that is under way is the last. */
INLINE bool goes_before(Sorter *sorter, KeyKind kind, const Entry *a, const Entry *b)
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
        sorter->failed = !spend(sorter->context, sorter->node, 1 + shared / BYTES_PER_STEP);
    } else {
        sorter->failed = !order_keys(sorter->context, sorter->node, entry_key(a, kind),
                                     entry_key(b, kind), &order);
    }
    return order < 0;
}

/* Merges the two sorted halves of `from`. */
INLINE void merge(Sorter *sorter, KeyKind kind, Entry *to, const Entry *from, size_t count)
{
    const Entry *middle = from + count / 2;
    const Entry *left = from;
    const Entry *right = middle;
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

/* Sorts into `to`. Both arrays must start with the same entries. */
static bool merge_sort(Sorter *sorter, Entry *to, Entry *from, size_t count)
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
    return !sorter->failed && spend(sorter->context, sorter->node, count);
}

/* Gives each item its entry, and the sorter its kind. */
static bool read_keys(Sorter *sorter, Value array, Entry *entries)
{
    Value first = MISSING;
    for (uint32_t i = 0; i < array.length; i++) {
        Value key = key_of(sorter->context, sorter->node, array.as.items[i]);
        first = i ? first : key;
        if (key.type == first.type && key.type == ARREXP_NUMBER && !isnan(key.as.number)) {
            entries[i] = number_entry(i, key);
        } else if (key.type == first.type && key.type == ARREXP_STRING) {
            entries[i] = (Entry){i, key.length, {.string = key.as.string}};
            sorter->kind = KEYS_STRINGS;
        } else if (failed(key) || !check_key(sorter->context, sorter->node, key, i, first)) {
            return false;
        } else if (is_number(key)) {
            entries[i] = number_entry(i, key);
            sorter->kind = KEYS_NUMBERS;
        } else {
            entries[i] = (Entry){i, key.length, {.items = key.as.items}};
            sorter->kind = KEYS_ARRAYS;
        }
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
    Entry *entries = heap_alloc(heap, 2 * (uint64_t)count * sizeof *entries);
    Value *sorted = entries ? array_new(heap, count) : NULL;
    if (!sorted)
        return fail_here(node);
    Sorter sorter = {context, node, KEYS_DOUBLES, false};
    if (!read_keys(&sorter, array, entries))
        return FAILURE;
    Entry *copy = memcpy(entries + count, entries, count * sizeof *entries);
    if (!merge_sort(&sorter, entries, copy, count))
        return FAILURE;
    for (size_t i = 0; i < count; i++)
        sorted[i] = array.as.items[entries[i].position];
    return placed(node, array_seal(heap, sorted, count));
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "sort", .arguments = "array [name key]",
     .summary = "Numbers, strings or arrays in order, or items by such a key; stable",
     .min_args = 1, .max_args = 3, .takes = "a", .gives = TYPE_ARRAY,
     .opcode = OP_SORT, .build = build_keyed},
};
/* clang-format on */

DEFINE_FAMILY(sort_family, rows);
