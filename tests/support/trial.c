#include "support/trial.h"

#include "support/columns.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    Likeness likeness;
} ways[WAY_COUNT] = {
    [WAY_PLAIN] = {"plain", SAME_MESSAGE},
    [WAY_UNFOLDED] = {"unfolded", SAME_MESSAGE},
    [WAY_RAW] = {"raw results", SAME_MESSAGE},
    [WAY_TREE_DATA] = {"data as a tree", SAME_PLACE},
    [WAY_SLOT_DATA] = {"data in slots", SAME_PLACE},
    [WAY_COLUMN_DATA] = {"data in columns", SAME_PLACE},
    [WAY_TREE_EXPRESSION] = {"expression as a tree", SAME_POINTER},
    [WAY_EMITTED] = {"emitted", SAME_POINTER},
    [WAY_RULE] = {"in a rule set", SAME_MESSAGE},
};

const char *way_name(Way way)
{
    return ways[way].name;
}

static bool is_lenient(const Trial *trial)
{
    arrexp_syntax syntax = trial->options.syntax;
    return syntax != ARREXP_DALA && syntax != ARREXP_ELISE && trial->options.flags & ARREXP_LENIENT;
}

/* 2026-03-01T12:30:00Z */
static double stopped_clock(void *user)
{
    (void)user;
    return 1772368200000;
}

void trial_prepare(Trial *trial)
{
    trial->options.size = sizeof trial->options;
    trial->options.clock = trial->without_clock ? NULL : stopped_clock;
    if (trial->options.syntax == ARREXP_JSON)
        trial->expression_tree = host_tree(&trial->expression, is_lenient(trial));
    trial->data_tree = host_tree(&trial->data, is_lenient(trial));
    trial->data_value = host_value(trial->data_tree);
}

bool trial_fits(const Trial *trial, Way way)
{
    if (way == WAY_TREE_DATA || way == WAY_SLOT_DATA || way == WAY_COLUMN_DATA)
        return !trial->data.bytes || trial->data_tree;
    if (way == WAY_TREE_EXPRESSION)
        return trial->expression_tree != NULL;
    /* The rule set holds the expression twice, and the size limit applies to the whole set. */
    if (way == WAY_RULE)
        return trial->expression.length < 4 << 20;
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

static bool points_to_error_call(const cJSON *tree, const char *pointer)
{
    for (char *rest; *pointer == '/'; pointer = rest)
        tree = cJSON_GetArrayItem(tree, (int)strtol(pointer + 1, &rest, 10));
    const char *name = cJSON_GetStringValue(cJSON_GetArrayItem(tree, 0));
    return name && strcmp(name, "error") == 0;
}

/*
 * Returns whether an error comes from a call of `error`, whose message may be empty. If a test has
 * made memory run out, this cannot be known, and the answer is true.
 */
static bool is_raised_by_author(const Trial *trial, const Result *error)
{
    arrexp_options options = trial->options;
    options.print = keep_printed;
    char *lines = arrexp_emit(trial->expression.bytes, trial->expression.length, &options);
    bool raised = !lines && arrexp_last_error()->kind == ARREXP_ERROR_MEMORY;
    for (const char *line = lines; line && *line; line += strcspn(line, "\n") + 1) {
        cJSON *formula = cJSON_Parse(line);
        raised |= !formula || points_to_error_call(formula, error->pointer.bytes);
        cJSON_Delete(formula);
    }
    free(lines);
    return raised && error->kind == ARREXP_ERROR_RUNTIME;
}

static void add_failure(const Trial *trial, Outcome *outcome)
{
    const Result *error = outcome_add_any_error(outcome);
    if (!error->text.length && !is_raised_by_author(trial, error))
        die("the error at '%s' has no message: %s << %s", error->pointer.bytes,
            text_string(&trial->expression), text_string(&trial->data));
}

static void add_value(const Trial *trial, arrexp_context *context, arrexp_value value,
                      Outcome *outcome)
{
    size_t length;
    const char *json = arrexp_to_json(context, value, &length);
    if (json)
        outcome_add(outcome)->text = text_of(json, length);
    else
        add_failure(trial, outcome);
}

typedef struct {
    const Trial *trial;
    arrexp_context *context;
    Outcome *outcome;
} Taker;

static bool take_row(size_t first, size_t count, const arrexp_column *results, void *user)
{
    const Taker *taker = user;
    if (first != 0 || count != 1)
        die("one row gave the results of %zu from row %zu", count, first);
    add_value(taker->trial, taker->context, arrexp_column_at(results, 0), taker->outcome);
    return true;
}

static void evaluate_columns(Taker *taker, const arrexp_program *program)
{
    size_t count = arrexp_program_info(program)->variable_count;
    arrexp_value *slots = host_slots(program, taker->trial->data_value);
    Columns columns = columns_of(slots, count, 1, 0);
    if (!arrexp_eval_columns(taker->context, program, columns.items, count, 1, take_row, taker))
        outcome_add_error(taker->outcome);
    columns_free(&columns);
    free(slots);
}

void trial_evaluate(const Trial *trial, Way way, const arrexp_program *program,
                    arrexp_context *context, Outcome *outcome)
{
    if (way == WAY_COLUMN_DATA) {
        /* Columns cannot express the absence of data, and give the results of only one formula. */
        if (trial->data.bytes && arrexp_program_info(program)->formula_count == 1) {
            evaluate_columns(&(Taker){trial, context, outcome}, program);
            return;
        }
        way = WAY_SLOT_DATA;
    }
    char *data = exact_copy(trial->data.bytes, trial->data.length);
    arrexp_value *slots = NULL;
    if (way == WAY_SLOT_DATA && data)
        slots = host_slots(program, trial->data_value);
    arrexp_value value =
        way == WAY_SLOT_DATA   ? arrexp_eval_slots(context, program, slots,
                                                   arrexp_program_info(program)->variable_count)
        : way == WAY_TREE_DATA ? arrexp_eval_tree(context, program, trial->data_tree)
                               : arrexp_eval_json(context, program, data, trial->data.length);
    if (way == WAY_RULE && value.type != ARREXP_ERROR) {
        /* Running the first rule builds the values that the second one then reuses. */
        if (!arrexp_program_info(program)->prints)
            arrexp_eval_rule(context, 0);
        value = arrexp_eval_rule(context, 1);
    }
    for (; value.type != ARREXP_MISSING; value = arrexp_eval_next(context))
        add_value(trial, context, value, outcome);
    free(slots);
    free(data);
}

/* Runs and frees the program, which is NULL if compiling failed. */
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

/*
 * The copy is freed before the program runs, to check that a program keeps no pointer into its
 * source.
 */
static arrexp_program *compile_copy(const char *text, size_t length, const arrexp_options *options)
{
    char *copy = exact_copy(text, length);
    arrexp_program *program = arrexp_compile(copy, length, options);
    free(copy);
    return program;
}

static arrexp_program *compile_twins(const Text *text, const arrexp_options *options)
{
    char *copy = exact_copy(text->bytes, text->length);
    arrexp_rule twins[] = {{"first", copy, text->length}, {"second", copy, text->length}};
    arrexp_program *program = arrexp_compile_rules(twins, LENGTH_OF(twins), options);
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
    options.flags |= way == WAY_RAW ? ARREXP_RAW_RESULTS : 0U;
    options.user = &outcome.printed;
    const Text *text = &trial->expression;
    if (way == WAY_EMITTED)
        run_emitted(trial, options, &outcome);
    else if (way == WAY_RULE)
        run_program(trial, way, compile_twins(text, &options), &outcome);
    else if (way == WAY_TREE_EXPRESSION)
        run_program(trial, way, arrexp_compile_tree(trial->expression_tree, &options), &outcome);
    else
        run_program(trial, way, compile_copy(text->bytes, text->length, &options), &outcome);
    return outcome;
}

static bool is_excused(Way way, const Outcome *plain, const Outcome *other)
{
    /* A source with no formulas emits nothing, so nothing would report an error in its data. */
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
