/* Every fixture gives what it expects, in every way that it can be run. */
#include "support/judge.h"
#include "support/suite.h"

START_TEST(fixtures_pass)
{
    ck_assert_uint_eq(judge_file((size_t)_i, judge_all_ways), 0);
}

/* A way that fitted nothing would agree with everything. */
START_TEST(every_way_fits_most_fixtures)
{
    size_t total = 0;
    size_t fitting[WAY_COUNT] = {0};
    for (size_t file = 0; file < fixture_file_count(); file++) {
        Fixtures fixtures = fixtures_read(file);
        for (size_t i = 0; i < fixtures.count; i++) {
            const Trial *trial = &fixtures.items[i].trial;
            total += trial->data.bytes != NULL;
            for (Way way = 0; way < WAY_COUNT; way++)
                fitting[way] += trial->data.bytes && trial_fits(trial, way);
        }
        fixtures_free(&fixtures);
    }
    for (Way way = 0; way < WAY_COUNT; way++)
        ck_assert_msg(fitting[way] > total / 2, "'%s' fits only %zu of %zu fixtures with data",
                      way_name(way), fitting[way], total);
}

START_TEST(every_operator_has_a_fixture)
{
    arrexp_syntax syntax = (arrexp_syntax)_i;
    Text expressions = {0};
    for (size_t file = 0; file < fixture_file_count(); file++) {
        Fixtures fixtures = fixtures_read(file);
        for (size_t i = 0; i < fixtures.count; i++)
            text_add(&expressions, fixtures.items[i].trial.expression.bytes);
        fixtures_free(&fixtures);
    }
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &about); i++) {
        Text call = {0};
        text_printf(&call, syntax == ARREXP_JSON ? "[\"%s\"" : "%s(", about.name);
        ck_assert_msg(strstr(text_string(&expressions), call.bytes), "%s has none", about.name);
        text_free(&call);
    }
    text_free(&expressions);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, fixtures_pass, 0, (int)fixture_file_count());
    tcase_add_test(tests, every_way_fits_most_fixtures);
    tcase_add_loop_test(tests, every_operator_has_a_fixture, ARREXP_JSON, ARREXP_ELISE + 1);
}
