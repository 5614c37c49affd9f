/* Wherever the steps or the memory run out, the answer is a limit error and never a wrong one. */
#include "support/judge.h"
#include "support/suite.h"

enum {
    LARGEST_BUDGET = 20000,
    LONGEST_FIXTURE = 2000
};

/* The budget that the running test varies, and its counts so far. */
static struct {
    Way way;
    arrexp_cause budget;
    size_t swept;
    size_t crossed; /* fixtures that met the limit under one budget and fitted in a larger one */
} sweep;

static Outcome run_within(Trial trial, size_t budget)
{
    if (sweep.budget == ARREXP_CAUSE_MAX_MEMORY)
        trial.options.max_memory = budget;
    else
        trial.options.max_steps = budget;
    return trial_run(&trial, sweep.way);
}

static bool blames_the_budget(const Outcome *outcome)
{
    for (size_t i = 0; i < outcome->count; i++) {
        const Result *result = &outcome->results[i];
        if (result->kind == ARREXP_ERROR_LIMIT && result->cause != sweep.budget)
            return false;
    }
    return true;
}

static bool can_sweep(const Fixture *fixture)
{
    const Trial *trial = &fixture->trial;
    /* ARREXP_CHECK stops looking for errors, and reports none, when its budget runs out. */
    return !(trial->options.flags & ARREXP_CHECK) &&
           !outcome_has(&fixture->expected, ARREXP_ERROR_LIMIT) &&
           trial->expression.length + trial->data.length <= LONGEST_FIXTURE &&
           (sweep.way <= WAY_UNFOLDED || trial->data_tree);
}

/* Raises the budget from 1 until the fixture fits in it. */
static bool judge_budgets(const Fixture *fixture, Text *report)
{
    if (!can_sweep(fixture))
        return true;
    sweep.swept++;
    Outcome full = trial_run(&fixture->trial, sweep.way);
    bool passed = true;
    bool limited = true;
    for (size_t budget = 1; passed && limited && budget < LARGEST_BUDGET;
         budget += 1 + budget / 16) {
        Outcome got = run_within(fixture->trial, budget);
        limited = outcome_has(&got, ARREXP_ERROR_LIMIT);
        sweep.crossed += !limited && budget > 1;
        passed = limited ? blames_the_budget(&got) : outcomes_agree(&full, &got, SAME_PLACE);
        if (!passed) {
            text_printf(report, "    with a budget of %zu\n", budget);
            outcome_describe(report, way_name(sweep.way), &got);
        }
        outcome_free(&got);
    }
    outcome_free(&full);
    return passed;
}

static void sweep_fixtures(Way way, arrexp_cause budget)
{
    sweep.way = way;
    sweep.budget = budget;
    sweep.swept = sweep.crossed = 0;
    size_t failures = 0;
    for (size_t file = 0; file < fixture_file_count(); file++)
        failures += judge_file(file, judge_budgets);
    ck_assert_uint_eq(failures, 0);
    /*
     * If the budget were ignored, no fixture would meet the limit. Many are too small to meet it
     * anyway.
     */
    ck_assert_msg(sweep.crossed > sweep.swept / 10, "%s: only %zu of %zu fixtures met the limit",
                  way_name(way), sweep.crossed, sweep.swept);
}

START_TEST(few_steps_give_a_limit_error_or_the_answer)
{
    sweep_fixtures((Way)_i, ARREXP_CAUSE_MAX_STEPS);
}

START_TEST(little_memory_gives_a_limit_error_or_the_answer)
{
    sweep_fixtures((Way)_i, ARREXP_CAUSE_MAX_MEMORY);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, few_steps_give_a_limit_error_or_the_answer, WAY_PLAIN,
                        WAY_SLOT_DATA + 1);
    tcase_add_loop_test(tests, little_memory_gives_a_limit_error_or_the_answer, WAY_PLAIN,
                        WAY_SLOT_DATA + 1);
}
