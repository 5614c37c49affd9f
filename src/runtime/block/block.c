#include "runtime/block/block.h"

#include "runtime/block/load.h"
#include "runtime/block/operand.h"
#include "value/container.h"

bool block_spend(Block *block, uint64_t steps)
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
    return node->origin->row->block;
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
    } else if (node->opcode == OP_SLOT || node->opcode == OP_RAW_SLOT ||
               node->opcode == OP_OPTIONAL_SLOT) {
        block_load(block, node, live, out);
    } else if (node->opcode == OP_FINISH) {
        block_eval(block, node->args, live, out);
        block_spend(block, value_weight(make_string("", out->longest)));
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
