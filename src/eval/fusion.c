#include "eval/fusion.h"

#include "data/record.h"

bool fused_open(FusedLoop *loop, Context *context, const Node *node)
{
    const LoopPlan *plan = node->table;
    const Node *source = plan->source;
    loop->array.place = NULL;
    bool wrapped = has_arguments(source) && operator_of(source)->signature.flags & KEEPS_ARRAYS;
    const Node *slot = wrapped ? source->args : source;
    if (slot->opcode == OP_SLOT && !record_peek(context, slot, &loop->array))
        return !failed(fail_here(slot));
    if (!unbuilt_is_array(loop->array)) {
        loop->built = eval(context, source);
        if (loop->built.type != ARREXP_ARRAY)
            return !failed(mismatch(context, source, loop->built));
        loop->array = (Unbuilt){FORM_BUILT, &loop->built};
    }
    loop->plan = plan;
    loop->end = plan->stages + plan->count;
    loop->cursor = cursor_start(loop->array);
    loop->mark = heap_mark(&context->heap);
    item_enter(context, &loop->item, plan->item);
    return true;
}

Value fused_fail(FusedLoop *loop, const Ast *ast, const LoopStage *stage)
{
    if (ast)
        ast_place(ast);
    loop->end = stage;
    return FAILURE;
}

Value fused_fail_to_read(FusedLoop *loop)
{
    return fused_fail(loop, loop->plan->source->ast, loop->plan->stages);
}

/* Returns whether the stages that still run reach the end of the array without an error. */
static bool run_to_end(FusedLoop *loop, Context *context)
{
    Value value;
    do
        value = fused_next(loop, context, false);
    while (value.type != ARREXP_MISSING && !failed(value));
    return !failed(value);
}

Value fused_drain(FusedLoop *loop, Context *context, Value result)
{
    while (loop->end > loop->plan->stages &&
           (!failed(result) || error_last()->kind == ARREXP_ERROR_RUNTIME)) {
        ErrorState saved = error_save();
        if (run_to_end(loop, context)) {
            error_restore(&saved);
            break;
        }
        error_discard(&saved);
        result = FAILURE;
    }
    return fused_close(loop, context, result);
}
