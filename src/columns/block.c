#include "columns/block.h"

#include "value/container.h"

static Mask constant_truths(const Operand *operand)
{
    return is_truthy(operand->constant) ? ALL_ROWS : NO_ROWS;
}

Mask operand_truth(const Operand *operand, Mask rows)
{
    rows = mask_without(rows, operand->nulls);
    if (operand->layout == LAYOUT_BOOLEANS)
        return mask_and(rows, operand->truths);
    if (operand->layout == LAYOUT_CONSTANT)
        return mask_and(rows, constant_truths(operand));
    Mask truths = NO_ROWS;
    FOR_EACH_ROW (row, rows)
        mask_add_if(&truths, row, is_truthy(operand_at(operand, row)));
    return truths;
}

const double *operand_numbers(Block *block, Operand *operand, Mask rows)
{
    block_defer(block, mask_and(rows, operand->nulls));
    if (operand->layout == LAYOUT_NUMBERS)
        return operand->numbers;
    double *room = operand->room.numbers;
    if (operand_type(operand) == ARREXP_NUMBER) {
        block->kernels->fill(room, operand->constant.as.number, block->padded);
        return room;
    }
    /*
     * This may convert in place: a double is half of a value, so it overwrites none that is unread.
     */
    rows = mask_without(rows, block->deferred);
    for (size_t row = 0; row < block->padded; row++) {
        Value value = mask_has(&rows, row) ? operand_at(operand, row) : make_number(0);
        mask_add_if(&block->deferred, row, value.type != ARREXP_NUMBER);
        operand->room.numbers[row] = value.type == ARREXP_NUMBER ? value.as.number : 0;
    }
    return room;
}

void operand_spread(Operand *operand, Mask rows)
{
    if (operand->layout == LAYOUT_VALUES && operand->values == operand->room.values) {
        Mask nulls = mask_and(rows, operand->nulls);
        FOR_EACH_ROW (row, nulls)
            operand->room.values[row] = NULL_VALUE;
        return;
    }
    /* This may convert in place from doubles, which are smaller, so it goes backwards. */
    for (size_t row = BLOCK_ROWS; row-- > 0;) {
        if (mask_has(&rows, row)) {
            Value value = operand_at(operand, row);
            memcpy(&operand->room.values[row], &value, sizeof value);
        }
    }
    operand->layout = LAYOUT_VALUES;
    operand->values = operand->room.values;
}

/* Gives the merger's operand a layout that can hold this type too. */
static void make_room(const Block *block, Merger *merger, arrexp_type type)
{
    Operand *out = merger->out;
    bool empty = out->layout == LAYOUT_CONSTANT;
    if (empty && type == ARREXP_NUMBER) {
        block->kernels->fill(out->room.numbers, 0, block->padded);
        out->layout = LAYOUT_NUMBERS;
        out->numbers = out->room.numbers;
    } else if (empty && type == ARREXP_BOOLEAN) {
        out->layout = LAYOUT_BOOLEANS;
        out->truths = NO_ROWS;
    } else if (empty) {
        out->layout = LAYOUT_VALUES;
        out->values = out->room.values;
    } else if (out->layout != LAYOUT_VALUES && operand_type(out) != type) {
        operand_spread(out, merger->filled);
    }
}

static void copy_numbers(double *out, const Operand *branch, Mask rows)
{
    bool constant = branch->layout == LAYOUT_CONSTANT;
    FOR_EACH_ROW (row, rows)
        out[row] = constant ? branch->constant.as.number : branch->numbers[row];
}

static void copy_values(Value *out, const Operand *branch, Mask rows)
{
    if (branch->layout == LAYOUT_CONSTANT) {
        Value constant = branch->constant;
        FOR_EACH_ROW (row, rows)
            out[row] = constant;
    } else {
        FOR_EACH_ROW (row, rows)
            out[row] = operand_at(branch, row);
    }
}

void merger_add(Block *block, Merger *merger, const Operand *branch, Mask rows)
{
    rows = mask_without(rows, mask_or(block->deferred, branch->nulls));
    if (!mask_any(rows))
        return;
    Operand *out = merger->out;
    make_room(block, merger, operand_type(branch));
    if (out->layout == LAYOUT_NUMBERS)
        copy_numbers(out->room.numbers, branch, rows);
    else if (out->layout == LAYOUT_BOOLEANS)
        out->truths = mask_or(out->truths, operand_truth(branch, rows));
    else
        copy_values(out->room.values, branch, rows);
    out->nulls = mask_without(out->nulls, rows);
    out->longest = branch->longest > out->longest ? branch->longest : out->longest;
    merger->filled = mask_or(merger->filled, rows);
}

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

/* The hardware prefetcher falls behind when several columns are each read a block at a time. */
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

/* Makes an operand of the column that a slot's node reads. `out` must be the constant null. */
static void block_load(Block *block, const Node *slot, Mask live, Operand *out)
{
    const arrexp_column *column = &block->columns[slot->slot];
    size_t first = column->offset + block->first;
    bool optional = slot->absent == ABSENT_NULL;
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

bool block_charge(Block *block, uint64_t steps)
{
    if (steps > block->steps) {
        block->deferred = mask_below(block->count);
        return false;
    }
    block->steps -= steps;
    return true;
}

static bool is_usual(Value constant)
{
    return is_plain_scalar(constant) &&
           (constant.type != ARREXP_NUMBER || isfinite(constant.as.number));
}

static BlockRun *function_of(const Block *block, const Node *node, const Operand *out)
{
    if (!has_arguments(node) || block->operands_end - out <= TEMPORARIES)
        return NULL;
    return operator_of(node)->block;
}

void block_eval(Block *block, const Node *node, Mask live, Operand *out)
{
    live = mask_without(live, block->deferred);
    operand_set_constant(out, NULL_VALUE);
    if (!mask_any(live))
        return;
    BlockRun *function = function_of(block, node, out);
    if (function) {
        function(block, node, &live, out);
    } else if (is_constant(node) && is_usual(node->constant)) {
        operand_set_constant(out, node->constant);
    } else if (node->opcode == OP_SLOT || node->opcode == OP_RAW_SLOT) {
        if (block->load)
            block->load(block, node, &live, out);
        else
            block_load(block, node, live, out);
    } else if (node->opcode == OP_FINISH) {
        block_eval(block, node->args, live, out);
        block_charge(block, value_weight(make_string("", out->longest)));
    } else {
        block_defer(block, live);
    }
}

Mask block_truth(Block *block, const Node *node, Mask live, Operand *out)
{
    block_eval(block, node, live, out);
    return operand_truth(out, mask_without(live, block->deferred));
}

const double *block_numbers(Block *block, const Node *node, Mask live, Operand *out)
{
    block_eval(block, node, live, out);
    return operand_numbers(block, out, live);
}
