/* A merge sort. qsort() need not be stable, allocates, and cannot stop when the steps run out. */
#include "ops/families.h"

#include "base/container.h"
#include "base/utf8.h"
#include "ops/loop.h"

/* Variant. */
enum {
    BY_KEY = 1
};

/* An item's key and where the item is. */
typedef struct {
    uint32_t position;
    uint32_t length;
    union {
        double number;
        const char *string;
    };
} Entry;

typedef struct {
    Heap *heap;
    bool strings;
} Sorter;

/* Once the steps are gone, this leaves the order alone, and the merge's next payment fails. */
INLINE bool goes_before(const Sorter *sorter, const Entry *a, const Entry *b)
{
    if (!sorter->strings)
        return a->number < b->number;
    if (sorter->heap->left.steps == 0)
        return false;
    size_t shared;
    int order = utf8_order(a->string, a->length, b->string, b->length, &shared);
    return heap_spend(sorter->heap, 1 + shared / BYTES_PER_STEP) && order < 0;
}

/* Sorts into `to`, given the same entries in both. */
static bool merge_sort(const Sorter *sorter, Entry *to, Entry *from, size_t count)
{
    if (count < 2)
        return true;
    size_t half = count / 2;
    if (!merge_sort(sorter, from, to, half) ||
        !merge_sort(sorter, from + half, to + half, count - half))
        return false;
    const Entry *left = from;
    const Entry *right = from + half;
    while (left < from + half && right < from + count) {
        bool take_right = goes_before(sorter, right, left);
        *to++ = *(take_right ? right : left);
        right += take_right;
        left += !take_right;
    }
    while (left < from + half)
        *to++ = *left++;
    while (right < from + count)
        *to++ = *right++;
    return heap_spend(sorter->heap, count);
}

/* Gives each item its entry. Returns the first key, whose type they all have. */
static Value read_keys(Context *context, const Node *node, Value array, Entry *entries)
{
    Value first = MISSING;
    for (uint32_t i = 0; i < array.length; i++) {
        Value key =
            node->count > 1 ? loop_turn(context, node, array.as.items[i]) : array.as.items[i];
        if (failed(key))
            return key;
        first = i ? first : key;
        if (key.type == first.type && key.type == ARREXP_STRING)
            entries[i] = (Entry){i, key.length, {.string = key.as.string}};
        else if (key.type == first.type && key.type == ARREXP_NUMBER && !isnan(key.as.number))
            entries[i] = (Entry){i, 0, {.number = key.as.number}};
        else
            return fail_item(context, &node->args[node->count - 1], "all numbers or all strings", i,
                             key);
    }
    return first;
}

static Value op_sort(Context *context, const Node *node)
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
    Value first = read_keys(context, node, array, entries);
    if (failed(first))
        return first;
    Entry *copy = memcpy(entries + count, entries, count * sizeof *entries);
    if (!merge_sort(&(Sorter){heap, first.type == ARREXP_STRING}, entries, copy, count))
        return fail_here(node);
    for (size_t i = 0; i < count; i++)
        sorted[i] = array.as.items[entries[i].position];
    return placed(node, array_seal(heap, sorted, count));
}

static bool build_sort(Call *call)
{
    if (call->node->count == 1)
        return call_rest(call);
    call_use_variant(call, BY_KEY);
    return call_parity(call, true) && build_loop(call);
}

/* clang-format off */
const Operator sort_operators[] = {
    {"sort", op_sort, 1, 3, "a", 0, build_sort, "array [name key]",
     "Numbers or strings in order, or items by such a key; stable"},
    {.run = op_sort, .flags = UNFOLDED},
    END_OF_FAMILY,
};
/* clang-format on */
