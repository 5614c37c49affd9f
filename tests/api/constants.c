/* Constants that a host shares between programs. */
#include "api/common.h"

static arrexp_constants *constants;

static bool define(const char *json)
{
    arrexp_constants_free(constants);
    constants = arrexp_constants_new(json, strlen(json));
    return constants != NULL;
}

static void forget(void)
{
    arrexp_constants_free(constants);
    constants = NULL;
}

static arrexp_value run_with(const char *text, const char *data, unsigned flags)
{
    return run(text, data, OPTIONS(.constants = constants, .flags = flags));
}

START_TEST(they_come_after_bound_names_and_before_the_data)
{
    ck_assert(define("{\"a\": 1, \"b\": {\"c\": [2, 3]}, \"odd key\": 4}"));
    assert_gives(run_with("[\"list\", \"$a\", [\"let\", \"a\", 9, \"$a\"], \"$b.c.1\", \"$d\","
                          " [\"field\", \"odd key\"], [\"field\", \"b\", \"c\", -2]]",
                          "{\"a\": 0, \"d\": 5}", 0),
                 "[1,9,3,5,4,2]");
    ck_assert_uint_eq(arrexp_program_info(program)->variable_count, 1);
}

START_TEST(they_are_never_evaluated)
{
    ck_assert(define("{\"a\": [\"+\", \"$b\", 1]}"));
    assert_gives(run_with("\"$a\"", NULL, 0), "[\"+\",\"$b\",1]");
}

START_TEST(a_path_that_leads_nowhere_fails_only_if_it_is_reached)
{
    ck_assert(define("{\"a\": {\"limit\": 1}}"));
    assert_gives(run_with("[\"if\", \"$go\", \"$a.limt\", 0]", "{\"go\": false}", 0), "0");
    assert_fails(eval_json("{\"go\": true}"), ARREXP_ERROR_RUNTIME, "limit");
    assert_gives(run_with("[\"coalesce\", \"$a.limt\", 7]", NULL, 0), "7");
}

START_TEST(a_program_outlives_them)
{
    ck_assert(define("{\"names\": {\"k\": \"kept\"}}"));
    ck_assert(compile("[\"get\", \"$key\", \"$names\"]", OPTIONS(.constants = constants)));
    forget();
    assert_gives(eval_json("{\"key\": \"k\"}"), "\"kept\"");
}

START_TEST(wide_integers_follow_the_program)
{
    ck_assert(define("{\"id\": 9007199254740993, \"n\": 1}"));
    assert_gives(run_with("\"$id\"", NULL, ARREXP_WIDE_INTEGERS), "9007199254740993");
    assert_gives(run_with("[\"list\", \"$id\", \"$id\"]", NULL, ARREXP_LENIENT),
                 "[9007199254740992,9007199254740992]");
    assert_gives(run_with("\"$n\"", NULL, 0), "1");
    assert_error(!compile("\"$id\"", OPTIONS(.constants = constants)), ARREXP_ERROR_DATA,
                 "ARREXP_WIDE_INTEGERS");
}

/* A linear search would take thousands of steps. */
START_TEST(a_look_up_takes_few_steps)
{
    Text json = {0};
    text_add(&json, "{\"ids\": [null, true, [], -0");
    for (int i = 1; i < 10000; i++)
        text_printf(&json, ",%d,\"k%d\"", i, i);
    text_add(&json, ",1], \"table\": {\"k0\": 0");
    for (int i = 1; i < 10000; i++)
        text_printf(&json, ",\"k%d\":%d", i, i);
    text_add(&json, "}}");
    ck_assert(define(json.bytes));
    text_free(&json);
    const arrexp_options *options = OPTIONS(.constants = constants, .max_steps = 200);
    assert_gives(run("[\"list\", [\"in\", \"$k\", \"$ids\"], [\"contains\", \"$ids\", \"$n\"],"
                     " [\"get\", \"$k\", \"$table\"], [\"has\", \"$k\", \"$table\"]]",
                     "{\"k\": \"k9999\", \"n\": 10000}", options),
                 "[true,false,9999,true]");
    assert_gives(run("[\"index-of\", \"$n\", \"$ids\"]", "{\"n\": 1}", options), "4");
    assert_gives(eval_json("{\"n\": 0}"), "3");
    assert_gives(eval_json("{\"n\": false}"), "-1");
    assert_gives(eval_json("{\"n\": \"1\"}"), "-1");
}

START_TEST(bad_text_is_refused_with_its_place)
{
    assert_error(!define("{\"a\":\n tru}"), ARREXP_ERROR_DATA, "");
    ck_assert_uint_eq(arrexp_last_error()->line, 2);
    assert_error(!define(" [1]"), ARREXP_ERROR_DATA, "members of an object");
    assert_error(!define("{\"a\": [1e999]}"), ARREXP_ERROR_DATA, "cannot hold 1e999");
    ck_assert_uint_eq(arrexp_last_error()->column, 8);
    assert_error(!define("{\"a\": \"\\ud800\"}"), ARREXP_ERROR_DATA, "surrogate");
    assert_error(!arrexp_constants_new(NULL, 1), ARREXP_ERROR_DATA, "");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_checked_fixture(tests, NULL, forget);
    tcase_add_test(tests, they_come_after_bound_names_and_before_the_data);
    tcase_add_test(tests, they_are_never_evaluated);
    tcase_add_test(tests, a_path_that_leads_nowhere_fails_only_if_it_is_reached);
    tcase_add_test(tests, a_program_outlives_them);
    tcase_add_test(tests, wide_integers_follow_the_program);
    tcase_add_test(tests, a_look_up_takes_few_steps);
    tcase_add_test(tests, bad_text_is_refused_with_its_place);
}
