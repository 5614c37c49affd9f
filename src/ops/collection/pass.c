/* Starting and ending a pass. */
#include "ops/collection/pass.h"

#include "runtime/record.h"

bool pass_open(Pass *pass, Context *context, const Node *node)
{
    const Plan *plan = node->table;
    const Node *source = plan->source;
    pass->array.place = NULL;
    bool wrapped = has_arguments(source) && source->origin->row->flags & KEEPS_ARRAYS;
    const Node *slot = wrapped ? source->args : source;
    if (slot->opcode == OP_SLOT && !record_peek(context, slot, &pass->array))
        return !failed(fail_here(slot));
    if (!unbuilt_is_array(pass->array)) {
        pass->built = eval(context, source);
        if (pass->built.type != ARREXP_ARRAY)
            return !failed(mismatch(context, source, pass->built));
        pass->array = (Unbuilt){FORM_BUILT, &pass->built};
    }
    pass->plan = plan;
    pass->count = plan->count;
    pass->cursor = cursor_start(pass->array);
    pass->mark = heap_mark(&context->heap);
    item_enter(context, &pass->item, plan->item);
    return true;
}

Value pass_fail(Pass *pass, const Origin *origin, uint32_t count)
{
    if (origin)
        error_place(origin);
    pass->count = count;
    return FAILURE;
}

/* Returns whether the stages that still run reach the end of the array without an error. */
static bool run_out(Pass *pass, Context *context)
{
    Value value;
    do
        value = pass_next(pass, context, false);
    while (value.type != ARREXP_MISSING && !failed(value));
    return !failed(value);
}

Value pass_close(Pass *pass, Context *context, Value result)
{
    while (pass->count && (!failed(result) || error_last()->kind == ARREXP_ERROR_RUNTIME)) {
        ErrorState saved = error_save();
        if (run_out(pass, context)) {
            error_restore(&saved);
            break;
        }
        error_discard(&saved);
        result = FAILURE;
    }
    return pass_finish(pass, context, result);
}
