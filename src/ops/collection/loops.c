/*
 * The operators that go through an array: `map`, `filter`, `some`, `every`, `reduce`, `sum` and
 * `find`, with `first` and `last`.
 *
 * Each loop is written once, over loop_open() and loop_next(), which work in two ways. If `fused`
 * is NULL, the loop is plain: it builds its array and evaluates the body for each item. Otherwise
 * it is the fast path (see eval/fusion.h), which must give the same values. A traced program has
 * only plain loops, so the property tests can compare the two.
 *
 * The functions are inlined into an opcode for each way, so the choice costs nothing at run time.
 * That needs `fused` to be a parameter: gcc does not fold it away if it is in a structure.
 */
#include "ops/core/common.h"
#include "ops/family.h"

#include "compile/fusion.h"
#include "value/container.h"
#include "value/sum.h"

/* ---- Iterating ---- */

/* The items that a plain loop has still to visit. */
typedef struct {
    const Value *next, *end;
} Items;

/* What a loop yields. */
typedef enum {
    EACH_ITEM,
    TRUTHY_ITEMS, /* those for which the body is truthy */
    BODY_VALUES,
    NEW_TOTALS, /* the values of the body of `reduce`, where the item is the second name bound */
} Yield;

/* If this succeeds, loop_close(), loop_break() or loop_end() must follow. */
INLINE bool loop_open(Context *context, const Node *node, FusedLoop *fused, Items *items)
{
    if (fused)
        return fused_open(fused, context, node);
    Value array = arg(context, node, 0);
    if (failed(array))
        return false;
    items->next = array.as.items;
    items->end = array.as.items + array.length;
    return true;
}

/*
 * Sets `value` to what the loop yields next. Returns false if that is FAILURE, or if the array has
 * ended, when it is MISSING. A fused loop has its filters and maps in its plan, so `yield` tells it
 * only whether items have to be built.
 */
INLINE bool loop_next(Context *context, const Node *node, FusedLoop *fused, Items *items,
                      Yield yield, Value *value)
{
    if (fused) {
        *value = fused_next(fused, context, yield == EACH_ITEM);
        return LIKELY(value->type != ARREXP_MISSING && !failed(*value));
    }
    while (items->next != items->end) {
        const Value *item = items->next++;
        if (yield != EACH_ITEM) {
            *value = eval_body(context, node, node->local + (yield == NEW_TOTALS), *item);
            if (yield != TRUTHY_ITEMS || failed(*value))
                return !failed(*value);
            if (!is_truthy(*value))
                continue;
        }
        *value = *item;
        return true;
    }
    *value = MISSING;
    return false;
}

/* Keeps a yielded value valid after the loop has moved on. */
INLINE Value loop_keep(FusedLoop *fused, Value value)
{
    if (fused)
        fused_keep(fused, value);
    return value;
}

/* Ends a loop that has no more work to do, and returns `result`. */
INLINE Value loop_close(Context *context, FusedLoop *fused, Value result)
{
    return fused ? fused_close(fused, context, result) : result;
}

/* Ends a loop part of the way through. Returns `result`, unless an earlier stage then fails. */
INLINE Value loop_break(Context *context, FusedLoop *fused, Value result)
{
    return fused ? fused_drain(fused, context, result) : result;
}

/* Ends a loop after loop_next() has returned false with `last`, which may be FAILURE. */
INLINE Value loop_end(Context *context, FusedLoop *fused, Value last, Value result)
{
    return failed(last) ? loop_break(context, fused, FAILURE) : loop_close(context, fused, result);
}

/* ---- map and filter ---- */

/* Allocates an array as long as the one that a loop has just opened. */
INLINE Value *room_for_results(Context *context, FusedLoop *fused, const Items *items)
{
    Heap *heap = &context->heap;
    if (!fused)
        return array_new(heap, (uint64_t)(items->end - items->next));
    Value length = unbuilt_length(context, fused->array);
    Value *room = failed(length) ? NULL : array_new(heap, (uint64_t)length.as.number);
    fused->mark = heap_mark(heap); /* so that the first iteration does not free it */
    return room;
}

INLINE Value collect(Context *context, const Node *node, FusedLoop *fused, Yield yield)
{
    Items items;
    if (!loop_open(context, node, fused, &items))
        return FAILURE;
    Value *results = room_for_results(context, fused, &items);
    if (!results)
        return loop_close(context, fused, fail_here(node));
    size_t count = 0;
    Value value;
    while (loop_next(context, node, fused, &items, yield, &value))
        results[count++] = loop_keep(fused, value);
    if (failed(value))
        return loop_break(context, fused, FAILURE);
    return loop_close(context, fused, placed(node, array_seal(&context->heap, results, count)));
}

DEFINE_OPERATOR(op_map, collect, NULL, BODY_VALUES)
DEFINE_OPERATOR(op_filter, collect, NULL, TRUTHY_ITEMS)

Value op_collect_fused(Context *context, const Node *node)
{
    FusedLoop fused;
    return collect(context, node, &fused, EACH_ITEM);
}

/* ---- some and every ---- */

/* Short-circuits at the first item whose truth is `decisive`, which is then the answer. */
INLINE Value quantify(Context *context, const Node *node, FusedLoop *fused, bool decisive)
{
    Items items;
    if (!loop_open(context, node, fused, &items))
        return FAILURE;
    Value value;
    while (loop_next(context, node, fused, &items, BODY_VALUES, &value)) {
        if (is_truthy(value) != decisive)
            continue;
        if (fused)
            fused->end--; /* the last stage is this call's body, which must not run again */
        return loop_break(context, fused, make_boolean(decisive));
    }
    return loop_end(context, fused, value, make_boolean(!decisive));
}

DEFINE_OPERATOR(op_some, quantify, NULL, true)
DEFINE_OPERATOR(op_every, quantify, NULL, false)

Value op_some_fused(Context *context, const Node *node)
{
    FusedLoop fused;
    return quantify(context, node, &fused, true);
}

Value op_every_fused(Context *context, const Node *node)
{
    FusedLoop fused;
    return quantify(context, node, &fused, false);
}

/* ---- reduce ---- */

INLINE Value reduce(Context *context, const Node *node, FusedLoop *fused)
{
    Items items;
    if (!loop_open(context, node, fused, &items))
        return FAILURE;
    /*
     * The total is the first name that is bound, and the item is the second. An earlier stage may
     * have the total's local for its own item, but it reads that item from slots.
     */
    Value *total = &context->locals[fused ? fused->plan->local : node->local];
    Value value = fused ? node->args[1].constant : eval(context, &node->args[1]);
    if (!fused && failed(value))
        return FAILURE;
    *total = value;
    while (loop_next(context, node, fused, &items, NEW_TOTALS, &value))
        *total = loop_keep(fused, value);
    return loop_end(context, fused, value, *total);
}

Value op_reduce(Context *context, const Node *node)
{
    return reduce(context, node, NULL);
}

Value op_reduce_fused(Context *context, const Node *node)
{
    FusedLoop fused;
    return reduce(context, node, &fused);
}

/* ---- sum and length ---- */

/* A fused loop does not know how many terms there will be, so it is charged for them one by one. */
INLINE bool next_term(Context *context, const Node *node, FusedLoop *fused, Items *items,
                      Value *term)
{
    if (!loop_next(context, node, fused, items, EACH_ITEM, term))
        return false;
    if (!fused || charge(context, node, 1))
        return true;
    *term = FAILURE;
    return false;
}

/* Adds item number `index`. Fails if it is not a number, or if the sum overflows. */
static bool add_term(Context *context, const Node *node, Sum *sum, Value term, size_t index)
{
    if (!is_number(term))
        return !failed(fail_item(context, &node->args[0], "numbers", index, term));
    double before = sum->nearest;
    sum_add(sum, term);
    if (is_finite(sum->nearest))
        return true;
    double operands[] = {before, nearest_double(term)};
    return !failed(fail_not_finite(context, node, sum->nearest, operands, 2));
}

/* The general case: adds `term`, which is item number `index`, and all after it to `total`. */
INLINE Value sum_rest(Context *context, const Node *node, FusedLoop *fused, Items *items,
                      double total, Value term, size_t index)
{
    Sum sum = sum_start(make_number(total));
    do {
        if (!add_term(context, node, &sum, term, index++))
            return loop_break(context, fused, FAILURE);
    } while (next_term(context, node, fused, items, &term));
    return loop_end(context, fused, term, sum_total(&sum));
}

/* Both opcodes add doubles while this holds, and leave the rest of the array to sum_rest(). */
INLINE bool sum_takes_double(double total, const Value *term)
{
    return LIKELY(term->type == ARREXP_NUMBER) && sum_is_lossless(total + term->as.number);
}

Value op_sum(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    if (failed(array) || !charge(context, node, array.length))
        return FAILURE;
    const Value *terms = array.as.items;
    double total = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        if (!sum_takes_double(total, &terms[i]))
            return sum_rest(context, node, NULL, &(Items){terms + i + 1, terms + array.length},
                            total, terms[i], i);
        total += terms[i].as.number;
    }
    return make_number(total);
}

Value op_sum_fused(Context *context, const Node *node)
{
    FusedLoop fused;
    if (!fused_open(&fused, context, node))
        return FAILURE;
    double total = 0;
    Value term;
    for (size_t i = 0; next_term(context, node, &fused, NULL, &term); i++) {
        if (!sum_takes_double(total, &term))
            return sum_rest(context, node, &fused, NULL, total, term, i);
        total += term.as.number;
    }
    return loop_end(context, &fused, term, make_number(total));
}

/* A plain `length` needs no loop, since its array is built. This one builds no item. */
Value op_length_fused(Context *context, const Node *node)
{
    FusedLoop fused;
    if (!fused_open(&fused, context, node))
        return FAILURE;
    double count = 0;
    Value value;
    while (loop_next(context, node, &fused, NULL, BODY_VALUES, &value))
        count++;
    return loop_end(context, &fused, value, make_number(count));
}

/* ---- Choosing one item ---- */

Value op_first(Context *context, const Node *node)
{
    Value array = filled_array_arg(context, node, 0);
    return failed(array) ? array : usable(context, node, array.as.items[0]);
}

Value op_last(Context *context, const Node *node)
{
    Value array = filled_array_arg(context, node, 0);
    return failed(array) ? array : usable(context, node, array.as.items[array.length - 1]);
}

Value op_find(Context *context, const Node *node)
{
    Value array = arg(context, node, 0);
    if (failed(array))
        return array;
    for (uint32_t i = 0; i < array.length; i++) {
        Value found = eval_body(context, node, node->local, array.as.items[i]);
        if (failed(found))
            return found;
        if (is_truthy(found))
            return usable(context, node, array.as.items[i]);
    }
    return NULL_VALUE;
}

#define FUSED(fused) VARIANTS({.opcode = (fused), .fast_path = true, .fits = is_fused})

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("map", "array name body", 3, 3, .takes = "a", .gives = TYPE_ARRAY,
               .first = {ROLE_VALUE, ROLE_NAME, ROLE_BODY}),
     .summary = "The body's value for each item", .opcode = OP_MAP, .fusion = FUSE_MAP,
     .variants = FUSED(OP_COLLECT_FUSED)},
    {SIGNATURE("filter", "array name body", 3, 3, .takes = "a", .gives = TYPE_ARRAY,
               .first = {ROLE_VALUE, ROLE_NAME, ROLE_BODY}, .flags = TESTS),
     .summary = "The items for which the body is truthy", .opcode = OP_FILTER,
     .fusion = FUSE_FILTER, .variants = FUSED(OP_COLLECT_FUSED)},
    {SIGNATURE("some", "array name body", 3, 3, .takes = "a", .gives = TYPE_BOOLEAN,
               .first = {ROLE_VALUE, ROLE_NAME, ROLE_BODY}, .flags = TESTS),
     .summary = "Whether the body is truthy for some item", .opcode = OP_SOME, .fusion = FUSE_TEST,
     .variants = FUSED(OP_SOME_FUSED)},
    {SIGNATURE("every", "array name body", 3, 3, .takes = "a", .gives = TYPE_BOOLEAN,
               .first = {ROLE_VALUE, ROLE_NAME, ROLE_BODY}, .flags = TESTS),
     .summary = "Whether the body is truthy for every item", .opcode = OP_EVERY,
     .fusion = FUSE_TEST, .variants = FUSED(OP_EVERY_FUSED)},
    {SIGNATURE("reduce", "array start total-name item-name body", 5, 5, .takes = "a",
               .gives = ANY_VALUE,
               .first = {ROLE_VALUE, ROLE_VALUE, ROLE_NAME, ROLE_NAME, ROLE_BODY}),
     .summary = "A total that the body updates for each item", .opcode = OP_REDUCE,
     .fusion = FUSE_REDUCE, .variants = FUSED(OP_REDUCE_FUSED)},
    {SIGNATURE("sum", "array", 1, 1, .takes = "a", .gives = TYPE_NUMBER),
     .summary = "Adds an array of numbers", .opcode = OP_SUM, .build = fuse_total,
     .variants = FUSED(OP_SUM_FUSED)},
    {SIGNATURE("first", "array", 1, 1, .takes = "a", .gives = ANY_VALUE),
     .summary = "The first item", .opcode = OP_FIRST,
     .advice = ADVICE({1, TYPE_STRING, "for a part of a string, use slice"})},
    {SIGNATURE("last", "array", 1, 1, .takes = "a", .gives = ANY_VALUE),
     .summary = "The last item", .opcode = OP_LAST,
     .advice = ADVICE({1, TYPE_STRING, "for a part of a string, use slice"})},
    {SIGNATURE("find", "array name body", 3, 3, .takes = "a", .gives = ANY_VALUE,
               .flags = TESTS | KEYED,
               .first = {ROLE_VALUE, ROLE_NAME, ROLE_BODY}),
     .summary = "The first item for which the body is truthy, or null", .opcode = OP_FIND},
};
/* clang-format on */

DEFINE_FAMILY(loops_family, operators);
