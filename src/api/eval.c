/* The public ways to evaluate a program. */
#include "eval/run.h"
#include "ops/table.h"

Context *arrexp_context_new(void)
{
    return context_new(&operator_table);
}

void arrexp_context_free(Context *context)
{
    context_free(context);
}

Value arrexp_eval_json(Context *context, const Program *program, const char *text, size_t length)
{
    return run_json(context, program, text, length);
}

Value arrexp_eval_tree(Context *context, const Program *program, const struct cJSON *tree)
{
    return run_tree(context, program, tree);
}

Value arrexp_eval_next(Context *context)
{
    return run_next(context);
}

Value arrexp_eval_rule(Context *context, size_t index)
{
    return rules_evaluate(context, index);
}

Value arrexp_next_match(Context *context, size_t *index)
{
    return rules_next_match(context, index);
}

/* The usual call is answered here, since one more jump would show in a short expression's time. */
Value arrexp_eval_slots(Context *context, const Program *program, const Value *slots, size_t count)
{
    if (UNLIKELY(!context || !program || !slots || !program->direct ||
                 count < program->info.variable_count || context->heap.arena.chunk->previous))
        return run_slots(context, program, slots, count);
    return run_bare_slots(context, program, slots);
}
