/* Tuning: picking, among the variants that a row names, the one that fits a call. */
#include "compile/call.h"

/* SIDE_COUNT stands for a constant that is not a number, which no pair variant handles. */
static Side side_of(const Node *argument)
{
    if (is_constant(argument))
        return argument->constant.type == ARREXP_NUMBER ? SIDE_NUMBER : SIDE_COUNT;
    return argument->opcode == OP_SLOT ? SIDE_SLOT : SIDE_OTHER;
}

static void tune_pair(const Operator *row, Node *node)
{
    Side left = side_of(&node->args[0]);
    Side right = side_of(&node->args[1]);
    if (left != SIDE_COUNT && right != SIDE_COUNT)
        node->opcode = row->pairs[left][right];
}

void tune_call(Call *call)
{
    const Operator *row = call->row;
    /* Fast paths rely on the kinds of their arguments, and tracing wraps each in another node. */
    bool traced = call->compiler->program->options.trace != NULL;
    for (const Variant *variant = row->variants; variant && variant->fits; variant++) {
        if (!(traced && variant->fast_path) && variant->fits(call)) {
            call->node->opcode = variant->opcode;
            return;
        }
    }
    if (row->pairs && call->node->count == 2 && !traced)
        tune_pair(row, call->node);
}
