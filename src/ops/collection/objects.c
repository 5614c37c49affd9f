/* Making objects from other objects, and from pairs. */
#include "ops/family.h"

#include "runtime/warn.h"
#include "value/container.h"

#include <stdlib.h>

enum {
    SORTING_STEPS = 8 /* for each key: qsort() makes about 20 comparisons if there are millions */
};

Value op_merge(Context *context, const Node *node)
{
    Value few[FEW_ARGS];
    Value *objects = room_for_args(context, node, few);
    if (!objects || !all_args(context, node, objects))
        return FAILURE;
    uint64_t total = 0;
    for (uint32_t i = 0; i < node->count; i++)
        total += objects[i].length;
    Member *members = object_new(&context->heap, total);
    if (!members)
        return fail_here(node);
    size_t count = 0;
    for (uint32_t i = 0; i < node->count; count += objects[i++].length)
        memcpy(members + count, objects[i].as.members, objects[i].length * sizeof *members);
    return placed(node, object_seal(&context->heap, members, count));
}

static int compare_positions(const void *a, const void *b)
{
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

/* The members that a call names. Their positions rise, and may repeat. */
typedef struct {
    uint32_t *positions;
    size_t count;
} Selection;

static uint32_t position_of(Value object, const Value *found)
{
    return (uint32_t)((size_t)((const char *)found - (const char *)object.as.members) /
                      sizeof(Member));
}

/* Evaluates and returns the object, and looks up each key. So `pick` reads no other member. */
static Value select_members(Context *context, const Node *node, Selection *selection)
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
        if (failed(key) || !spend(context, node, key_steps(key) + SORTING_STEPS))
            return FAILURE;
        const Value *found = object_find(object, key);
        if (found)
            positions[count++] = position_of(object, found);
        else if (!warn_of_absent_key(context, node, object, key))
            return fail_here(node);
    }
    qsort(positions, count, sizeof *positions, compare_positions);
    *selection = (Selection){positions, count};
    return object;
}

Value op_pick(Context *context, const Node *node)
{
    Selection picked = {0};
    Value object = select_members(context, node, &picked);
    if (failed(object))
        return object;
    Member *members = object_new(&context->heap, picked.count);
    if (!members)
        return fail_here(node);
    for (size_t i = 0; i < picked.count; i++)
        members[i] = object.as.members[picked.positions[i]];
    return placed(node, object_seal(&context->heap, members, picked.count));
}

Value op_omit(Context *context, const Node *node)
{
    Selection omitted = {0};
    Value object = select_members(context, node, &omitted);
    if (failed(object) || omitted.count == 0)
        return object;
    Member *members = object_new(&context->heap, object.length);
    if (!members)
        return fail_here(node);
    size_t count = 0;
    size_t next = 0;
    for (uint32_t i = 0; i < object.length; i++) {
        if (next == omitted.count || omitted.positions[next] != i)
            members[count++] = object.as.members[i];
        while (next < omitted.count && omitted.positions[next] == i)
            next++;
    }
    return placed(node, object_seal(&context->heap, members, count));
}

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
    if (failed(pairs) || !spend(context, node, pairs.length))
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

/* clang-format off */
static const Operator rows[] = {
    {.name = "merge", .arguments = "object ...",
     .summary = "One object with the members of all; a later value wins",
     .min_args = 0, .max_args = MANY, .takes = "*o", .gives = TYPE_OBJECT, .opcode = OP_MERGE,
     .advice = ADVICE({0, TYPE_ARRAY, "to join arrays, use append; to merge an array's items, use reduce"})},
    {.name = "pick", .arguments = "object key ...", .summary = "An object with only those keys",
     .min_args = 1, .max_args = MANY, .takes = "o*s", .gives = TYPE_OBJECT, .opcode = OP_PICK,
     .advice = selection_advice},
    {.name = "omit", .arguments = "object key ...", .summary = "An object without those keys",
     .min_args = 1, .max_args = MANY, .takes = "o*s", .gives = TYPE_OBJECT, .opcode = OP_OMIT,
     .advice = selection_advice},
    {.name = "entries", .arguments = "object", .summary = "An object's [key, value] pairs",
     .min_args = 1, .max_args = 1, .takes = "o", .gives = TYPE_ARRAY, .opcode = OP_ENTRIES},
    {.name = "from-entries", .arguments = "array", .summary = "An object from [key, value] pairs",
     .min_args = 1, .max_args = 1, .takes = "a", .gives = TYPE_OBJECT, .opcode = OP_FROM_ENTRIES,
     .advice = ADVICE({1, TYPE_OBJECT, "make pairs of it with entries"})},
};
/* clang-format on */

DEFINE_FAMILY(objects_family, rows);
