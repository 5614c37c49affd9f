/* Equality, order and membership over a block. */
#include "ops/block/functions.h"

#include "base/utf8.h"
#include "runtime/block/operand.h"
#include "value/container.h"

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

/* Those of these rows, none of them null, whose string is the text. */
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

/* Those of these rows, none of them deferred, in which the operands are equal. */
static Mask find_equal(Block *block, Operand *a, Operand *b, Mask rows)
{
    if (a->layout == LAYOUT_CONSTANT && b->layout != LAYOUT_CONSTANT)
        return find_equal(block, b, a, rows);
    Mask equal = mask_and(rows, mask_and(a->nulls, b->nulls));
    rows = mask_without(rows, mask_or(a->nulls, b->nulls));
    size_t shorter = a->longest < b->longest ? a->longest : b->longest;
    if (!mask_any(rows) || !block_spend(block, shorter / BYTES_PER_STEP))
        return equal;
    if (a->layout == LAYOUT_NUMBERS && operand_type(b) == ARREXP_NUMBER) {
        const double *others = operand_numbers(block, b, rows);
        Mask same = block->kernels->compare(KERNEL_EQUAL, a->numbers, others, block->padded);
        return mask_or(equal, mask_and(rows, same));
    }
    if (a->layout == LAYOUT_TEXTS && b->layout == LAYOUT_CONSTANT &&
        b->constant.type == ARREXP_STRING)
        return mask_or(equal, find_text(block, a, rows, b->constant));
    FOR_EACH_ROW (row, rows)
        mask_add_if(&equal, row, scalars_equal(operand_at(a, row), operand_at(b, row)));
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
    block_spend(block, (a->longest < b->longest ? a->longest : b->longest) / BYTES_PER_STEP);
    rows = mask_without(rows, block->deferred);
    FOR_EACH_ROW (row, rows) {
        Value left = operand_at(a, row);
        Value right = operand_at(b, row);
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
    block_spend(block, needles->longest / BYTES_PER_STEP);
    rows = mask_without(rows, block->deferred);
    FOR_EACH_ROW (row, rows)
        mask_add_if(&found, row, array_find(array, operand_at(needles, row)) != UINT32_MAX);
    return found;
}

/* It uses the operand after `needles`. */
static Mask find_in_items(Block *block, Operand *needles, Mask rows, Value array)
{
    Mask found = NO_ROWS;
    for (uint32_t i = 0; i < array.length && block_spend(block, 1); i++) {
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
