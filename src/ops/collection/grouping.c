/* Telling items apart by their keys. */
#include "ops/family.h"

#include "ops/collection/key.h"
#include "ops/collection/set.h"
#include "runtime/coerce.h"
#include "value/container.h"

/* An array's items, sorted into groups that are numbered in order of first appearance. */
typedef struct {
    ValueSet keys;
    uint32_t *group_of; /* by item */
} Groups;

/* Enters the key of the item at `index`, and returns its place in the set. NULL on failure. */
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
    SPELLING_STEPS = 8
};

static NOINLINE const Value *enter_text(Context *context, const Node *node, ValueSet *keys,
                                        Value key, uint32_t index)
{
    if (!is_scalar(key)) {
        fail_item(context, key_source(node), "a string, number, boolean or null", index, key);
        if (is_container(key) && !context->quiet)
            error_append("; convert it with to-json");
        return NULL;
    }
    if (is_number(key) && !spend(context, node, SPELLING_STEPS))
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

/* Evaluates the array, which it returns, and the key of each item. */
INLINE Value read_groups(Context *context, const Node *node, Groups *groups, EnterKey *enter)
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
    Groups groups;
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
} Pile;

static NOINLINE Value object_of_groups(Heap *heap, Value array, const Groups *groups)
{
    uint32_t count = groups->keys.count;
    Pile *piles = heap_alloc(heap, (uint64_t)count * sizeof *piles);
    Member *members = piles ? object_new(heap, count) : NULL;
    if (!members)
        return FAILURE;
    memset(piles, 0, count * sizeof *piles);
    for (uint32_t i = 0; i < array.length; i++)
        piles[groups->group_of[i]].count++;
    for (uint32_t i = 0; i < count; i++) {
        piles[i] = (Pile){array_new(heap, piles[i].count), 0};
        if (!piles[i].items)
            return FAILURE;
    }
    for (uint32_t i = 0; i < array.length; i++) {
        Pile *pile = &piles[groups->group_of[i]];
        pile->items[pile->count++] = array.as.items[i];
    }
    for (uint32_t i = 0; i < count; i++) {
        members[i].key = groups->keys.values[i];
        members[i].value = array_seal(heap, piles[i].items, piles[i].count);
        if (failed(members[i].value))
            return FAILURE;
    }
    return object_seal(heap, members, count);
}

Value op_group_by(Context *context, const Node *node)
{
    Groups groups;
    Value array = read_groups(context, node, &groups, enter_text);
    return failed(array) ? array : placed(node, object_of_groups(&context->heap, array, &groups));
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "unique", .arguments = "array [name key]",
     .summary = "The first item of each distinct value or key, in order",
     .min_args = 1, .max_args = 3, .takes = "a", .gives = TYPE_ARRAY, .flags = SLOW,
     .opcode = OP_UNIQUE, .build = build_keyed},
    {.name = "group-by", .arguments = "array name key",
     .summary = "An object that has an array of the items for each key",
     .min_args = 3, .max_args = 3, .takes = "a", .gives = TYPE_OBJECT, .flags = SLOW,
     .opcode = OP_GROUP_BY, .build = build_loop},
};
/* clang-format on */

DEFINE_FAMILY(grouping_family, rows);
