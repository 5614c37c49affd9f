/*
 * Constant folding, by the evaluator itself. A call that fails is left as it is, to fail if it is
 * ever reached. All folding shares one small budget, and simply stops when that is gone.
 */
#include "engine/compile.h"
#include "engine/eval.h"

enum {
    FOLD_STEPS = 4 << 20,
    FOLD_MEMORY = 16 << 20,
    FAILED_FOLD_STEPS = 16,
};

void fold_start(Compiler *compiler)
{
    const Budget *limits = &compiler->program->limits;
    Budget budget = {limits->steps < FOLD_STEPS ? limits->steps : FOLD_STEPS,
                     limits->memory < FOLD_MEMORY ? limits->memory : FOLD_MEMORY};
    compiler->folder.program = compiler->program;
    compiler->folder.heap = (Heap){.left = budget, .limits = budget};
}

bool compile_doomed(void)
{
    if (arrexp_last_error()->kind == ARREXP_ERROR_RUNTIME)
        error_set_kind(ARREXP_ERROR_BUILD);
    return false;
}

bool fold_survives(Compiler *compiler)
{
    uint64_t *steps = &compiler->folder.heap.left.steps;
    switch (arrexp_last_error()->kind) {
    case ARREXP_ERROR_MEMORY:
        return false;
    case ARREXP_ERROR_LIMIT:
        *steps = 0;
        return true;
    default:
        *steps -= *steps < FAILED_FOLD_STEPS ? *steps : FAILED_FOLD_STEPS;
        return !compile_is_checking(compiler) || compile_doomed();
    }
}

static bool check_argument(Compiler *compiler, const Node *argument)
{
    if (!argument->accepts || argument->accepts >> argument->constant.type & 1)
        return true;
    return !failed(mismatch(&compiler->folder, argument, argument->constant)) ||
           fold_survives(compiler);
}

bool fold_call(Compiler *compiler, Node *node, uint64_t cost)
{
    Context *folder = &compiler->folder;
    bool checking = compile_is_checking(compiler);
    bool foldable = !(operator_of(node->opcode)->flags & UNFOLDED) &&
                    !compiler->program->options.trace && cost <= folder->heap.left.steps;
    for (uint32_t i = 0; i < node->count; i++) {
        if (!is_constant(&node->args[i]))
            foldable = false;
        else if (checking && !check_argument(compiler, &node->args[i]))
            return false;
    }
    if (!foldable || !heap_spend(&folder->heap, cost))
        return true;
    folder->quiet = !checking;
    Value value = dispatch(folder, node);
    folder->quiet = 0;
    if (failed(value))
        return fold_survives(compiler);
    node->opcode = OP_CONSTANT;
    node->constant = value;
    compiler->cost -= cost;
    return true;
}
