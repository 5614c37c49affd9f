#include "columns/operators.h"

#include "base/utf8.h"
#include "columns/block.h"
#include "value/container.h"
#include "value/index.h"
#include "value/lookalike.h"

/* ---- Equality, order and membership ---------------------------------------------------------- */

/*
 * A block gives no warning, so it defers a row that may earn one. Where finding out takes time, it
 * looks only at its first few live rows.
 */
enum {
    WATCHED_ROWS = 8
};

/* The rows whose string has this length and starts with its first eight bytes or fewer. */
static Mask find_prefix(const Texts *texts, size_t count, Value text)
{
    size_t compared = text.length < sizeof(uint64_t) ? text.length : sizeof(uint64_t);
    uint64_t word = payload_of(text.as.string, compared);
    uint64_t kept = payload_of(&(uint64_t){UINT64_MAX}, compared);
    Mask found = NO_ROWS;
    for (size_t first = 0; first < count; first += WORD_ROWS) {
        uint64_t bits = 0;
        const int32_t *offsets = texts->offsets + first;
#pragma GCC unroll 4
        for (size_t i = count - first < WORD_ROWS ? count - first : WORD_ROWS; i-- > 0;) {
            uint64_t start = payload_of(texts->bytes + offsets[i], sizeof start);
            uint32_t excess = (uint32_t)(offsets[i + 1] - offsets[i]) - text.length;
            bits = bits * 2 + ((((start ^ word) & kept) | excess) == 0);
        }
        found.words[first / WORD_ROWS] = bits;
    }
    return found;
}

/* Selects the rows whose string equals the text. None of `rows` may be null. */
static Mask find_text(const Block *block, const Operand *operand, Mask rows, Value text)
{
    const Texts *texts = &operand->texts;
    /* Eight bytes cannot be read from the last strings of a column. */
    size_t safe = block->count;
    while (safe && texts->end - texts->offsets[safe - 1] < (int32_t)sizeof(uint64_t))
        safe--;
    Mask found = mask_and(rows, find_prefix(texts, safe, text));
    Mask unsure = mask_without(rows, mask_below(safe));
    if (text.length > sizeof(uint64_t)) {
        unsure = mask_or(unsure, found);
        found = NO_ROWS;
    }
    FOR_EACH_ROW (row, unsure)
        mask_add_if(&found, row, same_text(operand_at(operand, row), text));
    return found;
}

static bool scalars_equal(Value a, Value b)
{
    if (a.type != b.type)
        return false;
    if (a.type == ARREXP_STRING)
        return same_text(a, b);
    return a.type == ARREXP_NUMBER ? a.as.number == b.as.number : a.as.boolean == b.as.boolean;
}

/* Selects the rows in which the operands are equal. None of `rows` may be deferred. */
static Mask find_equal(Block *block, Operand *a, Operand *b, Mask rows)
{
    if (a->layout == LAYOUT_CONSTANT && b->layout != LAYOUT_CONSTANT)
        return find_equal(block, b, a, rows);
    Mask equal = mask_and(rows, mask_and(a->nulls, b->nulls));
    rows = mask_without(rows, mask_or(a->nulls, b->nulls));
    size_t shorter = a->longest < b->longest ? a->longest : b->longest;
    if (!mask_any(rows) || !block_charge(block, shorter / BYTES_PER_STEP))
        return equal;
    if (a->layout == LAYOUT_NUMBERS && operand_type(b) == ARREXP_NUMBER) {
        const double *others = operand_numbers(block, b, rows);
        Mask same = block->kernels->compare(KERNEL_EQUAL, a->numbers, others, block->padded);
        return mask_or(equal, mask_and(rows, same));
    }
    if (a->layout == LAYOUT_TEXTS && b->layout == LAYOUT_CONSTANT &&
        b->constant.type == ARREXP_STRING)
        return mask_or(equal, find_text(block, a, rows, b->constant));
    FOR_EACH_ROW (row, rows) {
        Value left = operand_at(a, row);
        Value right = operand_at(b, row);
        mask_add_if(&equal, row, scalars_equal(left, right));
        if (UNLIKELY(left.type != right.type))
            mask_add_if(&block->deferred, row, looks_like(left, right) || looks_like(right, left));
    }
    return equal;
}

/* Evaluates both arguments, into `out` and the operand after it. Gives the rows not deferred. */
static Mask eval_sides(Block *block, const Node *node, const Mask *live, Operand *out)
{
    block_eval(block, &node->args[0], *live, out);
    block_eval(block, &node->args[1], *live, out + 1);
    return mask_without(*live, block->deferred);
}

void block_equal(Block *block, const Node *node, const Mask *live, Operand *out)
{
    Mask rows = eval_sides(block, node, live, out);
    operand_set_truths(out, find_equal(block, out, out + 1, rows));
}

void block_unequal(Block *block, const Node *node, const Mask *live, Operand *out)
{
    block_equal(block, node, live, out);
    out->truths = mask_without(*live, out->truths);
}

static Mask order_strings(Block *block, Comparison comparison, const Operand *a, const Operand *b,
                          Mask rows)
{
    Mask ordered = NO_ROWS;
    block_defer(block, mask_and(rows, mask_or(a->nulls, b->nulls)));
    block_charge(block, (a->longest < b->longest ? a->longest : b->longest) / BYTES_PER_STEP);
    rows = mask_without(rows, block->deferred);
    size_t watched = 0;
    FOR_EACH_ROW (row, rows) {
        Value left = operand_at(a, row);
        Value right = operand_at(b, row);
        if (UNLIKELY(watched++ < WATCHED_ROWS))
            mask_add_if(&block->deferred, row, text_order_of(left, right) != TEXT_ORDER_SOUND);
        size_t shared;
        int order = utf8_order(left.as.string, left.length, right.as.string, right.length, &shared);
        mask_add_if(&ordered, row, comparison == KERNEL_LESS ? order < 0 : order <= 0);
    }
    return ordered;
}

/* With `swapped`, it compares the second argument with the first. */
static void order(Block *block, const Node *node, const Mask *live, Operand *out,
                  Comparison comparison, bool swapped)
{
    Mask rows = eval_sides(block, node, live, out);
    Operand *a = out + swapped;
    Operand *b = out + !swapped;
    if (operand_type(a) == ARREXP_STRING && operand_type(b) == ARREXP_STRING) {
        operand_set_truths(out, order_strings(block, comparison, a, b, rows));
        return;
    }
    const double *left = operand_numbers(block, a, rows);
    const double *right = operand_numbers(block, b, rows);
    operand_set_truths(out, block->kernels->compare(comparison, left, right, block->padded));
}

#define DEFINE_ORDER(name, comparison, swapped)                               \
    void name(Block *block, const Node *node, const Mask *live, Operand *out) \
    {                                                                         \
        order(block, node, live, out, comparison, swapped);                   \
    }

DEFINE_ORDER(block_less, KERNEL_LESS, false)
DEFINE_ORDER(block_less_or_equal, KERNEL_LESS_OR_EQUAL, false)
DEFINE_ORDER(block_greater, KERNEL_LESS, true)
DEFINE_ORDER(block_greater_or_equal, KERNEL_LESS_OR_EQUAL, true)

static Mask find_in_index(Block *block, const Operand *needles, Mask rows, Value array)
{
    Mask found = NO_ROWS;
    block_charge(block, needles->longest / BYTES_PER_STEP + WIDENING_STEPS);
    rows = mask_without(rows, block->deferred);
    FOR_EACH_ROW (row, rows) {
        Value needle = operand_at(needles, row);
        bool present = array_find(array, needle) != UINT32_MAX;
        mask_add_if(&found, row, present);
        if (UNLIKELY(may_hold_lookalike(array, needle)))
            mask_add_if(&block->deferred, row, !present);
    }
    return found;
}

/* Compares with each item in turn, using the operand after `needles` to hold it. */
static Mask find_in_items(Block *block, Operand *needles, Mask rows, Value array)
{
    Mask found = NO_ROWS;
    for (uint32_t i = 0; i < array.length && block_charge(block, item_steps(array, i)); i++) {
        if (!is_plain_scalar(array.as.items[i])) {
            block_defer(block, rows);
            break;
        }
        operand_set_constant(needles + 1, array.as.items[i]);
        found = mask_or(found, find_equal(block, needles, needles + 1, rows));
    }
    return found;
}

void block_in(Block *block, const Node *node, const Mask *live, Operand *out)
{
    Value array = literal_arg(node, 1);
    if (array.type != ARREXP_ARRAY) {
        block_defer(block, *live);
        return;
    }
    block_eval(block, &node->args[0], *live, out);
    Mask rows = mask_without(*live, block->deferred);
    operand_set_truths(out, array_is_indexed(array) ? find_in_index(block, out, rows, array)
                                                    : find_in_items(block, out, rows, array));
}

/* ---- Arithmetic ------------------------------------------------------------------------------ */

static void defer_not_finite(Block *block, const double *numbers, const Mask *live)
{
    block_defer(block, mask_and(*live, block->kernels->not_finite(numbers, block->padded)));
}

/* The results go to the operand's room. */
static const double *compute(Block *block, KernelOperation operation, const double *a,
                             const double *b, const Mask *live, Operand *out)
{
    double *results = out->room.numbers;
    if (!block->kernels->compute(operation, results, a, b, block->padded))
        defer_not_finite(block, results, live);
    return results;
}

static void combine(Block *block, const Node *node, const Mask *live, Operand *out,
                    KernelOperation operation)
{
    const double *total = block_numbers(block, &node->args[0], *live, out);
    for (uint32_t i = 1; i < node->count; i++) {
        const double *next = block_numbers(block, &node->args[i], *live, out + 1);
        total = compute(block, operation, total, next, live, out);
    }
    /* A lone argument x is negated as -1 * x, or inverted as 1 / x. */
    if (node->count == 1 && (operation == KERNEL_SUBTRACT || operation == KERNEL_DIVIDE)) {
        bool negating = operation == KERNEL_SUBTRACT;
        double *units = out[1].room.numbers;
        block->kernels->fill(units, negating ? -1 : 1, block->padded);
        total = compute(block, negating ? KERNEL_MULTIPLY : KERNEL_DIVIDE, units, total, live, out);
    }
    operand_set_numbers(out, total);
}

INLINE void apply(Block *block, const Node *node, const Mask *live, Operand *out,
                  double (*function)(double))
{
    const double *numbers = block_numbers(block, &node->args[0], *live, out);
    for (size_t row = 0; row < block->padded; row++)
        out->room.numbers[row] = function(numbers[row]);
    defer_not_finite(block, out->room.numbers, live);
    operand_set_numbers(out, out->room.numbers);
}

#define DEFINE_BLOCK(name, form, operation)                                   \
    void name(Block *block, const Node *node, const Mask *live, Operand *out) \
    {                                                                         \
        form(block, node, live, out, operation);                              \
    }

DEFINE_BLOCK(block_add, combine, KERNEL_ADD)
DEFINE_BLOCK(block_subtract, combine, KERNEL_SUBTRACT)
DEFINE_BLOCK(block_multiply, combine, KERNEL_MULTIPLY)
DEFINE_BLOCK(block_divide, combine, KERNEL_DIVIDE)
DEFINE_BLOCK(block_min, combine, KERNEL_MIN)
DEFINE_BLOCK(block_max, combine, KERNEL_MAX)
DEFINE_BLOCK(block_abs, apply, fabs)
DEFINE_BLOCK(block_sqrt, apply, sqrt)
DEFINE_BLOCK(block_floor, apply, floor)
DEFINE_BLOCK(block_ceil, apply, ceil)
DEFINE_BLOCK(block_trunc, apply, trunc)

/* ---- Logic and choice: each argument is evaluated for the rows that would reach it ----------- */

void block_not(Block *block, const Node *node, const Mask *live, Operand *out)
{
    operand_set_truths(out, mask_without(*live, block_truth(block, &node->args[0], *live, out)));
}

void block_all(Block *block, const Node *node, const Mask *live, Operand *out)
{
    Mask open = *live;
    for (uint32_t i = 0; i < node->count && mask_any(open); i++)
        open = block_truth(block, &node->args[i], open, out);
    operand_set_truths(out, open);
}

void block_any(Block *block, const Node *node, const Mask *live, Operand *out)
{
    Mask open = *live;
    for (uint32_t i = 0; i < node->count && mask_any(open); i++)
        open = mask_without(open, block_truth(block, &node->args[i], open, out));
    operand_set_truths(out, mask_without(*live, open));
}

static void take_branch(Block *block, Merger *merger, const Node *branch, Mask rows)
{
    block_eval(block, branch, rows, merger->out + 1);
    merger_add(block, merger, merger->out + 1, rows);
}

void block_if(Block *block, const Node *node, const Mask *live, Operand *out)
{
    Merger merger = merger_start(out);
    Mask open = *live;
    for (uint32_t i = 0; i + 1 < node->count && mask_any(open); i += 2) {
        Mask taken = block_truth(block, &node->args[i], open, out + 1);
        take_branch(block, &merger, &node->args[i + 1], taken);
        open = mask_without(open, taken);
    }
    take_branch(block, &merger, &node->args[node->count - 1], open);
}

/* The argument that a `match` gives for an input. */
static uint32_t matching_branch(const Node *node, Value input)
{
    LabelRoom room;
    const Value *found = input.type == ARREXP_NUMBER || input.type == ARREXP_STRING
                             ? table_find(node->table, label_key(input, &room))
                             : NULL;
    return found ? ordinal_of(found) : node->count - 1;
}

/*
 * Sorts the rows by their branch. A mask for each is kept in an operand's room, so the rows that
 * take a late branch of a very long `match` are deferred.
 */
static void sort_by_branch(Block *block, const Node *node, const Mask *live, Operand *out)
{
    const Operand *input = out + 1;
    block_eval(block, &node->args[0], *live, out + 1);
    block_charge(block, input->longest / BYTES_PER_STEP + WIDENING_STEPS);
    Value label = ((const Table *)node->table)->members[0].key;
    Mask *masks = memset(out->room.masks, 0, sizeof out->room.masks);
    Mask rows = mask_without(*live, block->deferred);
    FOR_EACH_ROW (row, rows) {
        Value value = operand_at(input, row);
        uint32_t branch = matching_branch(node, value);
        if (UNLIKELY(may_look_alike(value, label))) {
            mask_add_if(&block->deferred, row, true);
            continue;
        }
        size_t place = branch == node->count - 1 ? 0 : branch / 2;
        mask_add_if(place < COUNT_OF(out->room.masks) ? &masks[place] : &block->deferred, row,
                    true);
    }
}

void block_match(Block *block, const Node *node, const Mask *live, Operand *out)
{
    sort_by_branch(block, node, live, out + 1);
    const Mask *masks = out[1].room.masks;
    Merger merger = merger_start(out);
    for (size_t place = 0; place < node->count / 2 && place < COUNT_OF(out->room.masks); place++) {
        block_eval(block, &node->args[place ? place * 2 : node->count - 1], masks[place], out + 2);
        merger_add(block, &merger, out + 2, masks[place]);
    }
}

void block_coalesce(Block *block, const Node *node, const Mask *live, Operand *out)
{
    Merger merger = merger_start(out);
    for (uint32_t i = 0; i < node->count; i++)
        take_branch(block, &merger, &node->args[i], mask_without(*live, merger.filled));
}

/* The rows for which it gives null are deferred, as a missing key may earn a warning. */
void block_get(Block *block, const Node *node, const Mask *live, Operand *out)
{
    if (variant_of(node))
        block_eval(block, node->table, *live, out);
    block_defer(block, mask_and(*live, out->nulls));
}
