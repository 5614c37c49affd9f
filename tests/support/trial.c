#include "support/trial.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    Likeness likeness;
} ways[WAY_COUNT] = {
    [WAY_PLAIN] = {"plain", SAME_MESSAGE},
    [WAY_UNFOLDED] = {"unfolded", SAME_MESSAGE},
    [WAY_TREE_DATA] = {"data as a tree", SAME_PLACE},
    [WAY_SLOT_DATA] = {"data in slots", SAME_PLACE},
    [WAY_TREE_EXPRESSION] = {"expression as a tree", SAME_POINTER},
    [WAY_EMITTED] = {"emitted", SAME_POINTER},
};

const char *way_name(Way way)
{
    return ways[way].name;
}

static bool is_lenient(const Trial *trial)
{
    return trial->options.syntax == ARREXP_JSON && trial->options.flags & ARREXP_LENIENT;
}

void trial_prepare(Trial *trial)
{
    trial->options.size = sizeof trial->options;
    if (trial->options.syntax == ARREXP_JSON)
        trial->expression_tree = host_tree(&trial->expression, is_lenient(trial));
    trial->data_tree = host_tree(&trial->data, is_lenient(trial));
    trial->data_value = host_value(trial->data_tree);
}

bool trial_fits(const Trial *trial, Way way)
{
    if (way == WAY_TREE_DATA || way == WAY_SLOT_DATA)
        return !trial->data.bytes || trial->data_tree;
    if (way == WAY_TREE_EXPRESSION)
        return trial->expression_tree != NULL;
    return way != WAY_EMITTED || !(trial->options.flags & ARREXP_DEFER_ERRORS);
}

static bool keep_printed(const char *text, size_t length, void *user)
{
    text_append(user, text, length);
    return true;
}

static void ignore_event(const arrexp_trace_event *event, void *user)
{
    (void)event;
    (void)user;
}

static void add_value(Outcome *outcome, arrexp_context *context, arrexp_value value)
{
    size_t length;
    const char *json = arrexp_to_json(context, value, &length);
    if (json)
        outcome_add(outcome)->text = text_of(json, length);
    else
        outcome_add_error(outcome);
}

void trial_evaluate(const Trial *trial, Way way, const arrexp_program *program,
                    arrexp_context *context, Outcome *outcome)
{
    char *data = exact_copy(trial->data.bytes, trial->data.length);
    arrexp_value *slots = NULL;
    if (way == WAY_SLOT_DATA && data)
        slots = host_slots(program, trial->data_value);
    arrexp_value value =
        way == WAY_SLOT_DATA   ? arrexp_eval_slots(context, program, slots,
                                                   arrexp_program_info(program)->variable_count)
        : way == WAY_TREE_DATA ? arrexp_eval_tree(context, program, trial->data_tree)
                               : arrexp_eval_json(context, program, data, trial->data.length);
    for (; value.type != ARREXP_MISSING; value = arrexp_eval_next(context))
        add_value(outcome, context, value);
    free(slots);
    free(data);
}

/* Takes over the program, which is NULL if compiling failed. */
static void run_program(const Trial *trial, Way way, arrexp_program *program, Outcome *outcome)
{
    arrexp_context *context = program ? arrexp_context_new() : NULL;
    if (context)
        trial_evaluate(trial, way, program, context, outcome);
    else
        outcome_add_error(outcome);
    arrexp_context_free(context);
    arrexp_program_free(program);
}

/* The copy is gone before the program runs, as a program keeps no pointer into its source. */
static arrexp_program *compile_copy(const char *text, size_t length, const arrexp_options *options)
{
    char *copy = exact_copy(text, length);
    arrexp_program *program = arrexp_compile(copy, length, options);
    free(copy);
    return program;
}

static void run_emitted(const Trial *trial, arrexp_options options, Outcome *outcome)
{
    char *lines = arrexp_emit(trial->expression.bytes, trial->expression.length, &options);
    if (!lines) {
        outcome_add_error(outcome);
        return;
    }
    options.syntax = ARREXP_JSON;
    if (!is_lenient(trial))
        options.flags &= ~(unsigned)ARREXP_LENIENT;
    /* Bad data is one error, however many formulas there are. */
    for (const char *line = lines; *line && !outcome_has(outcome, ARREXP_ERROR_DATA);) {
        size_t length = strcspn(line, "\n") + 1;
        run_program(trial, WAY_EMITTED, compile_copy(line, length, &options), outcome);
        line += length;
    }
    free(lines);
}

Outcome trial_run(const Trial *trial, Way way)
{
    Outcome outcome = {0};
    arrexp_options options = trial->options;
    options.print = trial->without_sink ? NULL : keep_printed;
    options.trace = way == WAY_UNFOLDED ? ignore_event : NULL;
    options.user = &outcome.printed;
    const Text *text = &trial->expression;
    if (way == WAY_EMITTED)
        run_emitted(trial, options, &outcome);
    else if (way == WAY_TREE_EXPRESSION)
        run_program(trial, way, arrexp_compile_tree(trial->expression_tree, &options), &outcome);
    else
        run_program(trial, way, compile_copy(text->bytes, text->length, &options), &outcome);
    return outcome;
}

static bool is_excused(Way way, const Outcome *plain, const Outcome *other)
{
    /* A source of no formulas emits nothing that could meet its bad data. */
    return outcome_has(plain, ARREXP_ERROR_LIMIT) || outcome_has(other, ARREXP_ERROR_LIMIT) ||
           (way == WAY_EMITTED && other->count == 0 && outcome_has(plain, ARREXP_ERROR_DATA));
}

bool trial_ways_agree(const Trial *trial, const Outcome *plain, bool excuse_limits, Text *report)
{
    bool agree = true;
    for (Way way = WAY_PLAIN + 1; way < WAY_COUNT; way++) {
        if (!trial_fits(trial, way))
            continue;
        Outcome other = trial_run(trial, way);
        if (!outcomes_agree(plain, &other, ways[way].likeness) &&
            !(excuse_limits && is_excused(way, plain, &other))) {
            outcome_describe(report, way_name(way), &other);
            agree = false;
        }
        outcome_free(&other);
    }
    return agree;
}

bool trial_cross_check(Trial *trial)
{
    trial_prepare(trial);
    Outcome plain = trial_run(trial, WAY_PLAIN);
    Text report = {0};
    if (!trial_ways_agree(trial, &plain, true, &report)) {
        outcome_describe(&report, way_name(WAY_PLAIN), &plain);
        die("the ways disagree%s: %s << %s\n%s", is_lenient(trial) ? " (lenient)" : "",
            text_string(&trial->expression), text_string(&trial->data), report.bytes);
    }
    bool gave_value = outcome_has(&plain, ARREXP_ERROR_NONE);
    outcome_free(&plain);
    return gave_value;
}

void trial_free(Trial *trial)
{
    text_free(&trial->expression);
    text_free(&trial->data);
    host_value_free(trial->data_value);
    cJSON_Delete(trial->expression_tree);
    cJSON_Delete(trial->data_tree);
}
