/* Wherever the steps or the memory run out, the answer is a limit error and never a wrong one. */
#include "support/judge.h"
#include "support/suite.h"

enum {
    LARGEST_BUDGET = 20000
};

/* Raises one budget from 1 until the fixture fits in it. */
static bool sweep(const Fixture *fixture, Way way, bool memory, Text *report)
{
    Trial trial = fixture->trial;
    Outcome full = trial_run(&trial, way);
    bool passed = true;
    bool limited = true;
    for (size_t budget = 1; limited && budget < LARGEST_BUDGET; budget += 1 + budget / 16) {
        if (memory)
            trial.options.max_memory = budget;
        else
            trial.options.max_steps = budget;
        Outcome got = trial_run(&trial, way);
        limited = outcome_has(&got, ARREXP_ERROR_LIMIT);
        if (!limited && !outcomes_agree(&full, &got, SAME_PLACE)) {
            text_printf(report, "    with %s=%zu\n", memory ? "memory" : "steps", budget);
            outcome_describe(report, way_name(way), &got);
            passed = false;
        }
        outcome_free(&got);
    }
    outcome_free(&full);
    return passed;
}

static bool judge_budgets(const Fixture *fixture, Text *report)
{
    const Trial *trial = &fixture->trial;
    /* Checking stops, without an error, where its budget ends. */
    if (outcome_has(&fixture->expected, ARREXP_ERROR_LIMIT) ||
        trial->options.flags & ARREXP_CHECK || trial->expression.length + trial->data.length > 2000)
        return true;
    Way last = trial->data_tree ? WAY_SLOT_DATA : WAY_UNFOLDED;
    for (Way way = WAY_PLAIN; way <= last; way++) {
        if (!sweep(fixture, way, false, report) || !sweep(fixture, way, true, report))
            return false;
    }
    return true;
}

START_TEST(a_small_budget_gives_a_limit_error_or_the_answer)
{
    ck_assert_uint_eq(judge_file((size_t)_i, judge_budgets), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_small_budget_gives_a_limit_error_or_the_answer, 0,
                        (int)fixture_file_count());
}
