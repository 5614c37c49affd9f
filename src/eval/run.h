/*
 * Runs a program, or the rules of a set, on one record. These are the arrexp_eval functions, which
 * the public header describes.
 */
#ifndef EVAL_RUN_H
#define EVAL_RUN_H

#include "eval/eval.h"

Value run_json(Context *context, const Program *program, const char *text, size_t length);
Value run_tree(Context *context, const Program *program, const struct cJSON *tree);
Value run_slots(Context *context, const Program *program, const Value *slots, size_t count);
Value run_next(Context *context);

/* As run_json(), where the memory from `end` up to `readable` may be read too. */
Value run_padded(Context *context, const Program *program, const char *text, const char *end,
                 const char *readable);

/*
 * The same for the first line of the text, whose end it stores in `end`. The line must not be
 * blank, and the context must be used for nothing but lines.
 */
Value run_line(Context *context, const Program *program, const char *text, const char **end,
               const char *readable);

/*
 * The same for a valid record whose places, by field, have been found already. Place 0 is its
 * start. There are at least FEW_PLACES of them.
 */
Value run_found(Context *context, const Program *program, const void *const *places,
                const char *end, const char *readable);

/* Gives the context a fresh heap and budget for one record. */
INLINE void run_begin(Context *context, const Program *program)
{
    context->program = program;
    context->evaluation = 0;
    context->heap.limits = program->limits;
    /* These are copied singly, since a SIMD store would stall the first load of either. */
    context->heap.left.steps = program->opening.steps;
    context->heap.left.memory = program->opening.memory;
    arena_reset(&context->heap.arena);
}

/* Runs the next formula of a program that is not `direct`; MISSING after the last. */
INLINE Value run_next_formula(Context *context, const Program *program)
{
    if (context->next_formula >= context->formula_end)
        return MISSING;
    const Formula *formula = &program->formulas[context->next_formula++];
    const Node *root = &formula->root;
    Value value = charge(context, root, formula->cost) ? dispatch(context, root) : FAILURE;
    if (failed(value) && program->rules)
        error_set_rule(context->rule);
    return value;
}

/* Runs a `direct` program, whose steps run_begin() has already charged. */
INLINE Value run_direct(Context *context, const Program *program)
{
    assert(program->direct);
    return dispatch(context, &program->formulas->root);
}

/* Runs a `direct` program on slots, with no workspace unless it turns out to need one. */
INLINE Value run_bare_slots(Context *context, const Program *program, const Value *slots)
{
    run_begin(context, program);
    context->slots = slots;
    context->record.kind = RECORD_BARE_SLOTS;
    return run_direct(context, program);
}

Value rules_evaluate(Context *context, size_t index);
Value rules_next_match(Context *context, size_t *index);

#endif
