/* Logic and choice over a block. Each argument is evaluated for the rows that would reach it. */
#include "ops/block/functions.h"

#include "ops/family.h"
#include "runtime/block/operand.h"
#include "value/index.h"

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
    block_spend(block, input->longest / BYTES_PER_STEP + 1);
    Mask *masks = memset(out->room.masks, 0, sizeof out->room.masks);
    Mask rows = mask_without(*live, block->deferred);
    FOR_EACH_ROW (row, rows) {
        uint32_t branch = matching_branch(node, operand_at(input, row));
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
    if (node->opcode == OP_GET_KNOWN)
        block_eval(block, node->table, *live, out);
    block_defer(block, mask_and(*live, out->nulls));
}
