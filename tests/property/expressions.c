/*
 * Random calls of every operator give one answer, with or without constant folding, and however the
 * data is supplied.
 */
#include "ops/table.h"
#include "property/grammar.h"
#include "property/random.h"
#include "support/suite.h"
#include "support/trial.h"

enum {
    ROUNDS = 100 /* for each operator */
};

/* Returns how many of the calls gave a value. */
static size_t cross_check_calls(const Operator *callee, unsigned flags)
{
    size_t values = 0;
    for (int i = 0; i < ROUNDS; i++) {
        Trial trial = {.options = {.flags = flags, .max_steps = 100000}};
        random_call(&trial.expression, callee, i % 4);
        if (random_below(20))
            random_data(&trial.data);
        values += trial_cross_check(&trial);
        trial_free(&trial);
    }
    return values;
}

/* Agreement only on errors would prove little, so this counts the calls that gave a value. */
START_TEST(all_ways_agree)
{
    size_t rows = 0;
    size_t all_values = 0;
    for (const Operator *callee; (callee = operator_table.at(rows)); rows++) {
        size_t values = cross_check_calls(callee, _i ? ARREXP_LENIENT : 0);
        if (strcmp(callee->signature.name, "error") == 0 ||
            strcmp(callee->signature.name, "jsonlogic-throw") == 0)
            ck_assert_uint_eq(values, 0);
        else
            ck_assert_msg(values > 0,
                          "no call of '%s' gave a value; if it needs literals of a special form, "
                          "add them to grammar.c",
                          callee->signature.name);
        all_values += values;
    }
    ck_assert_uint_gt(all_values, rows * ROUNDS / 2);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, all_ways_agree, 0, 2);
}
