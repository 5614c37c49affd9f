#include "runtime/rules.h"

#include "runtime/record.h"
#include "runtime/run.h"
#include "runtime/sharing.h"
#include "value/index.h"

INLINE uint64_t *candidates(const Context *context)
{
    return (void *)context->candidates.bytes;
}

/* Starts again with an empty heap and this budget, and with nothing of the record built. */
INLINE void start_afresh(Context *context, uint64_t steps, size_t memory)
{
    context->heap.left.steps = steps;
    context->heap.left.memory = memory;
    context->evaluation = 0;
    arena_reset(&context->heap.arena);
    sharing_forget_reads(context);
}

/* The value of a guarded field; MISSING if its rules must be run to find out what they give. */
static Value read_guarded(Context *context, const GuardedField *field)
{
    Budget share = {context->program->limits.steps / GUARD_SHARES,
                    context->program->limits.memory / GUARD_SHARES};
    start_afresh(context, share.steps, share.memory);
    Value value = context->slots[field->reader->slot];
    if (!is_plain_scalar(value)) {
        context->quiet++;
        value = record_read(context, field->reader);
        context->quiet--;
    }
    /* Looking for a key in an array earns a warning, which only running the rule gives. */
    if (value.type == ARREXP_MISSING && slot_is_optional(field->reader) &&
        !record_is_array(context))
        value = NULL_VALUE;
    if (failed(value) && error_last()->kind == ARREXP_ERROR_MEMORY)
        return FAILURE;
    bool cheap = value.type != ARREXP_STRING || value.length <= LONGEST_GUARDED;
    return is_scalar(value) && field->types >> value.type & 1 && cheap ? value : MISSING;
}

static bool mark_candidates(Context *context, const GuardedField *field)
{
    Value value = read_guarded(context, field);
    if (failed(value))
        return false;
    LabelRoom room;
    const RuleList *list = value.type == ARREXP_MISSING
                               ? field->all
                               : rule_list(table_find(&field->labels, label_key(value, &room)));
    for (; list; list = list->next)
        rule_mark(candidates(context), list->rule);
    return true;
}

Value rules_open(Context *context)
{
    const RuleSet *set = context->program->rules;
    size_t size = rule_words(context->program->info.rule_count) * sizeof(uint64_t);
    bool opened = buffer_reserve(&context->candidates, size) && sharing_open(context);
    if (opened)
        memcpy(candidates(context), set->unguarded, size);
    for (const GuardedField *field = set->fields; opened && field; field = field->next)
        opened = mark_candidates(context, field);
    context->next_match = 0;
    context->next_formula = context->formula_end = 0;
    if (!opened)
        context->program = NULL;
    return opened ? NULL_VALUE : FAILURE;
}

INLINE Value run_rule(Context *context, const Program *program, size_t index)
{
    const Rule *rule = &program->rules->rules[index];
    start_afresh(context, program->limits.steps, program->limits.memory);
    context->rule = index + 1;
    context->next_formula = rule->first_formula;
    context->formula_end = rule->first_formula + rule->formula_count;
    return run_next_formula(context, program);
}

Value rules_evaluate(Context *context, size_t index)
{
    const Program *program = context ? context->program : NULL;
    if (!program)
        return FAILURE;
    if (UNLIKELY(index >= program->info.rule_count)) {
        error_set(ARREXP_ERROR_BUILD, "the program has %zu rules, and so none at index %zu",
                  program->info.rule_count, index);
        return FAILURE;
    }
    if (candidates(context)[index / 64] >> index % 64 & 1)
        return run_rule(context, program, index);
    context->formula_end = 0;
    return program->rules->rules[index].otherwise;
}

/* The first rule from this one on that could match; the number of rules if there is none. */
INLINE size_t next_candidate(const Context *context, size_t from, size_t count)
{
    for (; from < count; from = from / 64 * 64 + 64) {
        uint64_t bits = candidates(context)[from / 64] >> from % 64;
        if (bits)
            return from + (size_t)__builtin_ctzll(bits);
    }
    return count;
}

static bool is_match(const Program *program, Value value)
{
    bool empty = value.type == ARREXP_ARRAY ? value.length == 0
                                            : value.type == ARREXP_RAW && value.as.string[1] == ']';
    return empty ? !program->syntax->empty_array_is_falsy : is_truthy(value);
}

Value rules_next_match(Context *context, size_t *index)
{
    const Program *program = context ? context->program : NULL;
    if (!program || !program->rules)
        return MISSING;
    size_t count = program->info.rule_count;
    for (size_t at = context->next_match; (at = next_candidate(context, at, count)) < count; at++) {
        Value value = run_rule(context, program, at);
        if (failed(value) || is_match(program, value)) {
            context->next_match = at + 1;
            if (index)
                *index = at;
            return value;
        }
    }
    context->next_match = count;
    context->formula_end = 0;
    return MISSING;
}
