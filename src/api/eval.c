/* The public ways to evaluate a program. */
#include "engine/eval.h"
#include "engine/record.h"

INLINE void begin(Context *context, const Program *program)
{
    context->program = program;
    context->heap.limits = program->limits;
    /* One by one: copied as a vector, they would stall the first operator to update them. */
    context->heap.left.steps = program->opening.steps;
    context->heap.left.memory = program->opening.memory;
    arena_reset(&context->heap.arena);
}

static Value run_formula(Context *context, const Formula *formula)
{
    const Node *root = &formula->root;
    return spend(context, root, formula->cost) ? dispatch(context, root) : FAILURE;
}

Value arrexp_eval_next(Context *context)
{
    const Program *program = context ? context->program : NULL;
    if (!program || program->direct || context->next_formula >= program->info.formula_count)
        return MISSING;
    return run_formula(context, &program->formulas[context->next_formula++]);
}

/* The usual program has paid for its steps already. */
INLINE Value run_direct(Context *context, const Program *program)
{
    return dispatch(context, &program->formulas->root);
}

INLINE Value run(Context *context, const Program *program)
{
    if (LIKELY(program->direct))
        return run_direct(context, program);
    context->next_formula = 0;
    return arrexp_eval_next(context);
}

/* Data that cannot be read is one error, not one for each formula. */
static COLD Value abandon(Context *context)
{
    if (context)
        context->program = NULL;
    return FAILURE;
}

/* Starts on a record whose fields are found as they are read. A NULL has its error already. */
INLINE bool open_record(Context *context, const Program *program, RecordKind kind, const void *root)
{
    if (UNLIKELY(!context || !program))
        return false;
    begin(context, program);
    if (!context_lay_out(context, root ? kind : RECORD_NONE))
        return false;
    context->slots = context->record.values;
    context->record.places[0] = root;
    return true;
}

Value arrexp_eval_tree(Context *context, const Program *program, const struct cJSON *tree)
{
    return open_record(context, program, RECORD_TREE, tree) ? run(context, program)
                                                            : abandon(context);
}

Value arrexp_eval_json(Context *context, const Program *program, const char *text, size_t length)
{
    if (UNLIKELY(!text))
        return arrexp_eval_tree(context, program, NULL);
    const char *end = text + length;
    if (!open_record(context, program, RECORD_TEXT, text))
        return abandon(context);
    if (UNLIKELY(length > MAX_RECORD_SIZE)) {
        error_set(ARREXP_ERROR_LIMIT, "the record passes the size limit of 1 GiB");
        error_set_position(TEXT_START, true);
        return abandon(context);
    }
    Search search = record_search(&context->record, &program->record);
    if (!scan_record(context->vector, text, end, &search))
        return abandon(context);
    context->record.end = end;
    context->record.searched[0] = *skip_space(text, end) == '{';
    return run(context, program);
}

static NOINLINE Value eval_slots_fully(Context *context, const Program *program, const Value *slots,
                                       size_t count)
{
    if (!context || !program || !slots)
        return arrexp_eval_tree(context, program, NULL);
    if (count < program->info.variable_count) {
        error_set(ARREXP_ERROR_DATA, "the program reads %zu slots, but was given %zu",
                  program->info.variable_count, count);
        return abandon(context);
    }
    begin(context, program);
    context->slots = slots;
    return context_lay_out(context, RECORD_SLOTS) ? run(context, program) : abandon(context);
}

Value arrexp_eval_slots(Context *context, const Program *program, const Value *slots, size_t count)
{
    if (UNLIKELY(!context || !program || !slots || !program->direct ||
                 count < program->info.variable_count || context->heap.arena.chunk->previous))
        return eval_slots_fully(context, program, slots, count);
    begin(context, program);
    context->slots = slots;
    context->record.kind = RECORD_BARE_SLOTS;
    return run_direct(context, program);
}
