#include "compile/fold.h"

#include "eval/eval.h"

enum {
    FOLD_STEPS = 4 << 20,
    FOLD_MEMORY = 16 << 20,
    FULL_BUDGETS = 4, /* for all the rules of a set */
};

void fold_start(Compiler *compiler)
{
    Heap *heap = &compiler->folder.heap;
    Budget *used = &compiler->fold_used;
    used->steps += heap->limits.steps - heap->left.steps;
    used->memory += heap->limits.memory - heap->left.memory;
    bool frugal = used->steps > (uint64_t)FOLD_STEPS * FULL_BUDGETS ||
                  used->memory > (size_t)FOLD_MEMORY * FULL_BUDGETS;
    Budget most = frugal ? (Budget){compiler->source->length, compiler->source->length}
                         : (Budget){FOLD_STEPS, FOLD_MEMORY};
    const Budget *limits = &compiler->program->limits;
    heap->left = heap->limits =
        (Budget){limits->steps < most.steps ? limits->steps : most.steps,
                 limits->memory < most.memory ? limits->memory : most.memory};
    compiler->folder.evaluation = 0;
    compiler->folder.rule = compiler->source->rule;
}

static bool check_argument(Call *call, const Node *argument)
{
    if (!argument->accepts || argument->accepts >> argument->constant.type & 1)
        return true;
    return !failed(mismatch(call->context, argument, argument->constant)) ||
           call_may_fail_later(call);
}

bool fold_call(Call *call, uint64_t cost)
{
    Node *node = call->node;
    Context *folder = call->context;
    bool foldable = call->foldable && !call->traced && cost <= folder->heap.left.steps;
    for (uint32_t i = 0; i < node->count; i++) {
        if (!is_constant(&node->args[i]))
            foldable = false;
        else if (call->checking && !check_argument(call, &node->args[i]))
            return false;
    }
    if (call->checking && operator_of(node)->check && !operator_of(node)->check(folder, node))
        return call_may_fail_later(call);
    if (!foldable || !heap_charge(&folder->heap, cost))
        return true;
    folder->quiet = !call->checking;
    Value value = dispatch(folder, node);
    folder->quiet = 0;
    if (failed(value))
        return call_may_fail_later(call);
    call->compiler->cost -= cost;
    return call_yield(call, value);
}
