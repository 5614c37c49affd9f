/*
 * Constant folding, by the evaluator itself. A call that fails is left as it is, to fail if it is
 * ever reached. The folding of one source has a small budget, and simply stops when that is gone.
 * Each rule of a set has that budget too, until the set has used several; after that, a rule gets
 * only as much as its text is long.
 */
#include "compile/call.h"
#include "eval/eval.h"

enum {
    FOLD_STEPS = 4 << 20,
    FOLD_MEMORY = 16 << 20,
    FOLD_SHARES = 4,
    FAILED_FOLD_STEPS = 16,
};

void fold_start(Compiler *compiler)
{
    Heap *heap = &compiler->folder.heap;
    Budget *used = &compiler->fold_used;
    used->steps += heap->limits.steps - heap->left.steps;
    used->memory += heap->limits.memory - heap->left.memory;
    bool frugal = used->steps > (uint64_t)FOLD_STEPS * FOLD_SHARES ||
                  used->memory > (size_t)FOLD_MEMORY * FOLD_SHARES;
    Budget most = frugal ? (Budget){compiler->source->length, compiler->source->length}
                         : (Budget){FOLD_STEPS, FOLD_MEMORY};
    const Budget *limits = &compiler->program->limits;
    heap->left = heap->limits =
        (Budget){limits->steps < most.steps ? limits->steps : most.steps,
                 limits->memory < most.memory ? limits->memory : most.memory};
    compiler->folder.dispatch = compiler->operators->dispatch;
    compiler->folder.path = scan_path(0);
    compiler->folder.program = compiler->program;
    compiler->folder.evaluation = 0;
}

bool compile_promote_error(void)
{
    if (error_last()->kind == ARREXP_ERROR_RUNTIME)
        error_set_kind(ARREXP_ERROR_BUILD);
    return false;
}

bool fold_survives(Compiler *compiler)
{
    uint64_t *steps = &compiler->folder.heap.left.steps;
    switch (error_last()->kind) {
    case ARREXP_ERROR_MEMORY:
        return false;
    case ARREXP_ERROR_LIMIT:
        *steps = 0;
        return true;
    default:
        *steps -= *steps < FAILED_FOLD_STEPS ? *steps : FAILED_FOLD_STEPS;
        return !compile_is_checking(compiler) || compile_promote_error();
    }
}

static bool check_argument(Compiler *compiler, const Node *argument)
{
    if (!argument->accepts || argument->accepts >> argument->constant.type & 1)
        return true;
    return !failed(mismatch(&compiler->folder, argument, argument->constant)) ||
           fold_survives(compiler);
}

bool fold_call(Call *call, uint64_t cost)
{
    Compiler *compiler = call->compiler;
    Node *node = call->node;
    Context *folder = &compiler->folder;
    bool checking = compile_is_checking(compiler);
    bool foldable =
        call->foldable && !compiler->program->options.trace && cost <= folder->heap.left.steps;
    for (uint32_t i = 0; i < node->count; i++) {
        if (!is_constant(&node->args[i]))
            foldable = false;
        else if (checking && !check_argument(compiler, &node->args[i]))
            return false;
    }
    if (checking && call->row->check && !call->row->check(folder, node))
        return fold_survives(compiler);
    if (!foldable || !heap_charge(&folder->heap, cost))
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
