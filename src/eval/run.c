#include "eval/run.h"

#include "data/record.h"
#include "rules/index.h"
#include "json/read.h"
#include "json/scan.h"

enum {
    LARGEST_COPIED = 16 << 10 /* a record and its copy stay in the first-level cache */
};

Value run_next(Context *context)
{
    const Program *program = context ? context->program : NULL;
    return program && !program->direct ? run_next_formula(context, program) : MISSING;
}

INLINE Value run(Context *context, const Program *program)
{
    if (LIKELY(program->direct))
        return run_direct(context, program);
    context->now = MISSING;
    if (program->rules)
        return rules_open(context);
    context->next_formula = 0;
    context->formula_end = program->info.formula_count;
    return run_next(context);
}

/* Ends the evaluation, so that unreadable data gives one error and not one for each formula. */
static COLD Value abandon(Context *context)
{
    if (context)
        context->program = NULL;
    return FAILURE;
}

/*
 * Starts on a record whose fields are found as they are read. A NULL context or program comes from
 * a failed call, whose error is left as it is.
 */
INLINE bool open_record(Context *context, const Program *program, RecordKind kind, const void *root)
{
    if (UNLIKELY(!context || !program))
        return false;
    run_begin(context, program);
    if (!context_open(context, root ? kind : RECORD_NONE))
        return false;
    context->slots = context->record.values;
    context->record.places[0] = root;
    return true;
}

Value run_tree(Context *context, const Program *program, const struct cJSON *tree)
{
    return open_record(context, program, RECORD_TREE, tree) ? run(context, program)
                                                            : abandon(context);
}

/* Reads the plain scalars of a predicted record now, so that the fast paths find them ready. */
INLINE Value run_predicted(Context *context, const char *text, const char *end,
                           const char *readable)
{
    const Program *program = context->program;
    Record *record = &context->record;
    record->kind = RECORD_TEXT;
    record->predicted = true;
    record->places[0] = text;
    record->end = end;
    record->readable = readable;
    Value *value = record->values;
    const void *const *places = record->places;
    const uint32_t *ids = (const void *)program->slot_ids.bytes;
    context->slots = value;
    for (const Value *last = value + program->info.variable_count; value < last; value++) {
        const char *place = places[*ids++];
        *value = LIKELY(place) ? json_read_plain(place, readable) : MISSING;
    }
    return run(context, program);
}

/* Replaces a record's text with its strict form. False if it is not even loose JSON. */
static COLD bool repair_record(Context *context, const char **text, const char **end)
{
    Buffer *repaired = &context->repaired;
    repaired->length = 0;
    context_forget_text(context);
    if (!scan_loosely(*text, *end) || !loose_repair(repaired, *text, *end))
        return false;
    *text = repaired->bytes;
    *end = repaired->bytes + repaired->length;
    return true;
}

/* If the predictor has `missed` this record, it learns from it. */
static NOINLINE Value run_scanned(Context *context, const Program *program, const char *text,
                                  const char *end, const char *readable, bool missed)
{
    if (!open_record(context, program, RECORD_TEXT, text))
        return abandon(context);
    if (UNLIKELY(end - text > MAX_RECORD_SIZE)) {
        error_set(ARREXP_ERROR_LIMIT, "the record passes the size limit of 1 GiB");
        error_set_position(TEXT_START, true);
        return abandon(context);
    }
    Search search = record_search(&context->record, &program->record);
    bool valid = scan_record(context->path->scan, text, end, &search);
    if (UNLIKELY(program->options.flags & ARREXP_LOOSE_DATA) &&
        (!valid || has_lone_surrogate(text, end)))
        return repair_record(context, &text, &end)
                   ? run_scanned(context, program, text, end, end, missed)
                   : abandon(context);
    if (!valid)
        return abandon(context);
    if (missed)
        predictor_learn(&context->predictor, search.wanted, skip_space(text, end), end);
    context->record.end = end;
    context->record.readable = readable;
    context->record.searched[0] = *skip_space(text, end) == '{';
    return run(context, program);
}

INLINE bool may_predict(Context *context, const Program *program)
{
    context->program = program;
    return LIKELY(program->predictable) && context_may_predict(context, &context->predictor);
}

/* Starts on a record, and returns the end of its value if the predictor knows its shape. */
INLINE const char *open_predicted(Context *context, const Program *program, const char *text,
                                  const char *readable)
{
    run_begin(context, program);
    if (UNLIKELY(context->laid_out != program->serial) && !context_lay_out(context))
        return NULL;
    const void **places = context->record.places;
    /* Clearing a fixed number is quickest, and the workspace always has room for them. */
    memset(places, 0, FEW_PLACES * sizeof *places);
    if (UNLIKELY(program_field_count(program) > FEW_PLACES))
        memset(places, 0, program_field_count(program) * sizeof *places);
    return predict(&context->predictor, context->path->walk, context->window, text, readable,
                   places);
}

Value run_padded(Context *context, const Program *program, const char *text, const char *end,
                 const char *readable)
{
    bool predicting = may_predict(context, program);
    const char *start = skip_space(text, end);
    const char *after = predicting ? open_predicted(context, program, start, readable) : NULL;
    if (LIKELY(after && after <= end && skip_space(after, end) == end))
        return run_predicted(context, start, end, readable);
    return run_scanned(context, program, text, end, readable, predicting);
}

Value run_line(Context *context, const Program *program, const char *text, const char **end,
               const char *readable)
{
    bool predicting = may_predict(context, program);
    const char *after = predicting ? open_predicted(context, program, text, readable) : NULL;
    /* The predictor has only learned from single lines, so it cannot have passed a newline. */
    if (LIKELY(after && after < *end)) {
        after += *after == '\r' && after + 1 < *end;
        if (LIKELY(*after == '\n')) {
            *end = after;
            return run_predicted(context, text, after, readable);
        }
    }
    const char *newline = memchr(text, '\n', (size_t)(*end - text));
    *end = newline ? newline : *end;
    return run_scanned(context, program, text, *end, readable, predicting);
}

Value run_found(Context *context, const Program *program, const void *const *places,
                const char *end, const char *readable)
{
    run_begin(context, program);
    if (UNLIKELY(context->laid_out != program->serial) && !context_lay_out(context))
        return abandon(context);
    memcpy(context->record.places, places, FEW_PLACES * sizeof *places);
    if (UNLIKELY(program_field_count(program) > FEW_PLACES))
        memcpy(context->record.places, places, program_field_count(program) * sizeof *places);
    return run_predicted(context, places[0], end, readable);
}

/* The predictor reads past the end, so it is given a padded copy, and its pointers are rebased. */
static Value run_copy(Context *context, const Program *program, const char *text, const char *end)
{
    const char *start = skip_space(text, end);
    size_t length = (size_t)(end - start);
    char *copy = buffer_reserve(&context->padded, length + SHAPE_PADDING);
    if (!copy)
        return abandon(context);
    bytes_clear(bytes_copy(copy, start, length), SHAPE_PADDING);
    const char *after = open_predicted(context, program, copy, copy + length + SHAPE_PADDING);
    if (!after || skip_space(after, copy + length) != copy + length)
        return run_scanned(context, program, text, end, end, true);
    const void **places = context->record.places;
    for (size_t i = 1; i < program_field_count(program); i++)
        places[i] = places[i] ? start + ((const char *)places[i] - copy) : NULL;
    return run_predicted(context, start, end, end);
}

Value run_json(Context *context, const Program *program, const char *text, size_t length)
{
    if (UNLIKELY(!text || !context || !program))
        return run_tree(context, program, NULL);
    context_forget_text(context);
    if (length <= LARGEST_COPIED && may_predict(context, program))
        return run_copy(context, program, text, text + length);
    return run_scanned(context, program, text, text + length, text + length, false);
}

Value run_slots(Context *context, const Program *program, const Value *slots, size_t count)
{
    if (!context || !program || !slots)
        return run_tree(context, program, NULL);
    if (count < program->info.variable_count) {
        error_set(ARREXP_ERROR_DATA, "the program reads %zu slots, but was given %zu",
                  program->info.variable_count, count);
        return abandon(context);
    }
    run_begin(context, program);
    if (!context_open(context, RECORD_SLOTS))
        return abandon(context);
    context->slots = context->record.given = slots;
    /* The slots of a loop's item lie just before the record's, so both must be in the workspace. */
    if (program->item_levels) {
        context->slots = context->record.values;
        for (size_t i = 0; i < program->info.variable_count; i++)
            context->record.values[i] = is_plain_scalar(slots[i]) ? slots[i] : MISSING;
    }
    return run(context, program);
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
    if (UNLIKELY(!program->rules || index >= program->rules->count)) {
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
