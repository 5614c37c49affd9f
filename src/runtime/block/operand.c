#include "runtime/block/operand.h"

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
    /* Values may lie in the same room, but each double lands before those still to be read. */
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
    /* Doubles may lie in the same room, so this goes from the end. */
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
