#include "runtime/block/load.h"

#include "runtime/block/operand.h"

enum {
    CACHE_LINE = 64
};

/* Reads no byte but those that hold the bits. */
static Mask load_bits(const uint8_t *bytes, size_t first, size_t count)
{
    uint8_t copy[BLOCK_ROWS / 8 + sizeof(uint64_t)] = {0};
    size_t shift = first % 8;
    memcpy(copy, bytes + first / 8, (shift + count + 7) / 8);
    Mask mask;
    for (size_t i = 0; i < MASK_WORDS; i++) {
        const uint8_t *word = copy + i * sizeof(uint64_t);
        uint64_t spill = (uint64_t)word[sizeof(uint64_t)] << 1 << (WORD_ROWS - 1 - shift);
        mask.words[i] = load64_ordered((const char *)word) >> shift | spill;
    }
    return mask;
}

/* The processor's own prefetcher falls behind when columns are read a block at a time, in turn. */
static void prefetch_next(const Block *block, const double *numbers)
{
    if (block->row_count - block->first < (size_t)2 * BLOCK_ROWS)
        return;
    for (size_t row = 0; row < BLOCK_ROWS; row += CACHE_LINE / sizeof *numbers)
        __builtin_prefetch(numbers + BLOCK_ROWS + row, 0, 2);
}

static void load_numbers(Block *block, const double *numbers, Operand *out)
{
    prefetch_next(block, numbers);
    if (block->count < block->padded) {
        block->kernels->fill(out->room.numbers, 0, block->padded);
        numbers = memcpy(out->room.numbers, numbers, block->count * sizeof *numbers);
    }
    operand_set_numbers(out, numbers);
}

static void load_texts(const Block *block, const arrexp_column *column, Operand *out)
{
    const int32_t *offsets = column->offsets + column->offset;
    operand_start(out, LAYOUT_TEXTS);
    out->texts = (Texts){column->data, offsets + block->first, offsets[block->row_count]};
    out->longest = (size_t)(offsets[block->first + block->count] - offsets[block->first]);
}

static void load_values(Block *block, const Value *values, Mask live, bool optional, Operand *out)
{
    operand_start(out, LAYOUT_VALUES);
    out->values = values;
    FOR_EACH_ROW (row, live) {
        Value value = values[row];
        if (value.type == ARREXP_NULL || (optional && value.type == ARREXP_MISSING))
            mask_add_if(&out->nulls, row, true);
        else if (value.type == ARREXP_STRING)
            out->longest = value.length > out->longest ? value.length : out->longest;
        else if (value.type == ARREXP_NUMBER ? !isfinite(value.as.number) : !is_plain_scalar(value))
            mask_add_if(&block->deferred, row, true);
    }
}

void block_load(Block *block, const Node *slot, Mask live, Operand *out)
{
    const arrexp_column *column = &block->columns[slot->slot];
    size_t first = column->offset + block->first;
    bool optional = slot->opcode == OP_OPTIONAL_SLOT;
    if (column->values) {
        load_values(block, column->values + first, live, optional, out);
        return;
    }
    if (column->type == ARREXP_NUMBER)
        load_numbers(block, (const double *)column->data + first, out);
    else if (column->type == ARREXP_BOOLEAN)
        operand_set_truths(out, load_bits(column->data, first, block->count));
    else if (column->type == ARREXP_STRING)
        load_texts(block, column, out);
    else if (column->type == ARREXP_MISSING && !optional)
        block_defer(block, live);
    if (column->validity && out->layout != LAYOUT_CONSTANT)
        out->nulls = mask_without(live, load_bits(column->validity, first, block->count));
    if (out->layout == LAYOUT_NUMBERS)
        block_defer(block, mask_and(mask_without(live, out->nulls),
                                    block->kernels->not_finite(out->numbers, block->padded)));
}
