/* Planning a fused loop at compile time, and starting and ending one at run time. */
#include "ops/collection/fusion.h"
#include "ops/family.h"

#include "data/record.h"

/* ---- Compiling ---- */

static bool may_plan(const Compiler *compiler)
{
    return !compiler->program->options.trace && compiler->item_level < MOST_FUSED_LEVELS;
}

/* The plan of the call's first argument, if it is a fused loop with room for `extra` stages. */
static const LoopPlan *joinable_plan(const Call *call, uint32_t extra)
{
    const Node *source = &call->node->args[0];
    if (source->opcode != OP_COLLECT_FUSED)
        return NULL;
    const LoopPlan *plan = source->table;
    return plan->joinable && plan->count + extra <= MOST_STAGES ? plan : NULL;
}

static Projection *new_projection(Call *call)
{
    Compiler *compiler = call->compiler;
    Program *program = compiler->program;
    struct {
        Projection projection;
        Field whole;
    } *made = arena_alloc(&program->arena, sizeof *made);
    if (!made) {
        compile_failed(call->node->origin);
        return NULL;
    }
    made->whole = (Field){.slot = NO_SLOT};
    made->projection = (Projection){.fields = {&made->whole},
                                    .count = 1,
                                    .level = compiler->item_level,
                                    .number = compiler->projection_count++,
                                    .flat = true};
    if (program->item_levels <= compiler->item_level)
        program->item_levels = compiler->item_level + 1;
    return &made->projection;
}

/* Makes a plan with the stages of `inner`, if there is one, and room for one more. */
static LoopPlan *new_plan(Call *call, const LoopPlan *inner, const Projection *item)
{
    uint32_t local = call->node->local;
    uint32_t count = inner ? inner->count : 0;
    LoopPlan *plan = call_table(call, sizeof *plan + (count + 1) * sizeof(LoopStage));
    if (!plan)
        return NULL;
    *plan = (LoopPlan){.source = inner ? inner->source : &call->node->args[0],
                       .item = inner ? inner->item : item,
                       .local = local,
                       .count = count};
    for (uint32_t i = 0; i < count; i++)
        plan->stages[i] = inner->stages[i];
    call->planned = true;
    return plan;
}

static bool compile_body(Call *call, Projection *item)
{
    Compiler *compiler = call->compiler;
    scope_binding(&compiler->scope, scope_depth(&compiler->scope) - 1)->item = item;
    compiler->item_level++;
    bool built = call_loop_body(call);
    compiler->item_level--;
    return built;
}

bool plan_loop(Call *call, const Node *name, LoopKind kind)
{
    if (!call_bind(call, name))
        return false;
    if (!may_plan(call->compiler))
        return call_loop_body(call);
    const LoopPlan *inner = joinable_plan(call, 1);
    const LoopStage *before = inner ? &inner->stages[inner->count - 1] : NULL;
    Projection *item = before && !before->maps ? before->item : new_projection(call);
    uint64_t unfolded = call->compiler->unfolded;
    if (!item || !compile_body(call, item))
        return false;
    bool pure = call->compiler->unfolded == unfolded;
    const Node *node = call->node;
    /* Each iteration looks for every field, even one that only an untaken branch reads. */
    LoopStage stage = {&node->args[node->count - 1], node->origin, item,
                       node->cost + item->count - 1, kind != LOOP_FILTERS};
    LoopPlan *plan = new_plan(call, pure ? inner : NULL, item);
    if (!plan)
        return false;
    plan->stages[plan->count++] = stage;
    plan->joinable = pure && kind != LOOP_TOTALS;
    return true;
}

bool plan_total(Call *call)
{
    const LoopPlan *inner = joinable_plan(call, 0);
    if (inner)
        return new_plan(call, inner, NULL) != NULL;
    if (call->node->args[0].opcode != OP_SLOT || !may_plan(call->compiler))
        return true;
    const Projection *item = new_projection(call);
    return item && new_plan(call, NULL, item);
}

bool is_planned(Call *call)
{
    return call->planned;
}

/* ---- Evaluating ---- */

bool fused_open(FusedLoop *loop, Context *context, const Node *node)
{
    const LoopPlan *plan = node->table;
    const Node *source = plan->source;
    loop->array.place = NULL;
    bool wrapped = has_arguments(source) && source->origin->row->flags & KEEPS_ARRAYS;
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

Value fused_fail(FusedLoop *loop, const Origin *origin, const LoopStage *stage)
{
    if (origin)
        error_place(origin);
    loop->end = stage;
    return FAILURE;
}

Value fused_fail_to_read(FusedLoop *loop)
{
    return fused_fail(loop, loop->plan->source->origin, loop->plan->stages);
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
