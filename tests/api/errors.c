/* Tests the fields of an error, and that a context stays usable after one. */
#include "api/common.h"

#include <pthread.h>

static const struct {
    const char *expression;
    const char *data;
    arrexp_error error;
} failures[] = {
    {"[\"é\",\n 1 2]",
     NULL,
     {ARREXP_ERROR_PARSE, ARREXP_CAUSE_OTHER, "comma", "", 2, 4, 10, false, 0}},
    {"[\"+\", 1",
     NULL,
     {ARREXP_ERROR_PARSE, ARREXP_CAUSE_CUT_SHORT, "ends", "", 1, 8, 7, false, 0}},
    {"\"ab", NULL, {ARREXP_ERROR_PARSE, ARREXP_CAUSE_CUT_SHORT, "ends", "", 1, 1, 0, false, 0}},
    {"[\"-\", [\"-\", []]]",
     NULL,
     {ARREXP_ERROR_BUILD, ARREXP_CAUSE_OTHER, "call", "/1/1", 1, 13, 12, false, 0}},
    {"1", "{\"é\":\n x}", {ARREXP_ERROR_DATA, ARREXP_CAUSE_OTHER, "'x'", "", 2, 2, 8, true, 0}},
    {"1", "{}\n{}", {ARREXP_ERROR_DATA, ARREXP_CAUSE_EXTRA_TEXT, "second", "", 2, 1, 3, true, 0}},
    {"1", "[1,", {ARREXP_ERROR_DATA, ARREXP_CAUSE_CUT_SHORT, "ends", "", 1, 4, 3, true, 0}},
    {"[\"-\", \"$a\"]",
     "{}",
     {ARREXP_ERROR_RUNTIME, ARREXP_CAUSE_MISSING, "$a", "/1", 1, 7, 6, false, 0}},
    {"[\"-\", \"$a\"]",
     "{\"a\": null}",
     {ARREXP_ERROR_RUNTIME, ARREXP_CAUSE_OTHER, "null", "/1", 1, 7, 6, false, 0}},
    {"[\"try\", [\"pad-end\", \"\", 1e9], 0]",
     NULL,
     {ARREXP_ERROR_LIMIT, ARREXP_CAUSE_MAX_MEMORY, "memory", "/1", 1, 9, 8, false, 0}},
};

static bool fails(size_t index)
{
    return !compile(failures[index].expression, NULL) ||
           eval_json(failures[index].data).type == ARREXP_ERROR;
}

START_TEST(an_error_has_a_kind_a_cause_and_a_place)
{
    const arrexp_error *wanted = &failures[_i].error;
    assert_error(fails((size_t)_i), wanted->kind, wanted->message);
    const arrexp_error *error = arrexp_last_error();
    ck_assert_int_eq(error->cause, wanted->cause);
    ck_assert_str_eq(error->pointer, wanted->pointer);
    ck_assert_uint_eq(error->line, wanted->line);
    ck_assert_uint_eq(error->column, wanted->column);
    ck_assert_uint_eq(error->offset, wanted->offset);
    ck_assert_int_eq(error->in_data, wanted->in_data);
    ck_assert_uint_eq(error->rule, wanted->rule);
}

START_TEST(a_context_is_usable_after_any_error)
{
    for (size_t i = 0; i < LENGTH_OF(failures); i++) {
        ck_assert(fails(i));
        assert_gives(run("[\"map\", \"$a\", \"x\", [\"-\", \"$x\"]]", "{\"a\": [1]}", NULL),
                     "[-1]");
        assert_fails(eval_json("{\"a\": [true]}"), ARREXP_ERROR_RUNTIME, "the boolean true");
    }
}

START_TEST(nothing_of_one_record_reaches_the_next)
{
    ck_assert(compile("[\"coalesce\", \"$a.b\", \"$c\", \"none\"]", NULL));
    assert_gives(eval_json("{\"a\": {\"b\": 1}, \"c\": 2}"), "1");
    assert_gives(eval_json("{\"c\": 3}"), "3");
    assert_fails(eval_json("{\"c\": 4, oops}"), ARREXP_ERROR_DATA, "oops");
    assert_gives(eval_json("{}"), "\"none\"");
    assert_gives(eval_slots((arrexp_value[]){arrexp_number(5), arrexp_null()}), "5");
    assert_gives(eval_json(NULL), "\"none\"");
}

START_TEST(unfinished_dala_and_elise_are_cut_short)
{
    static const char *const texts[][3] = {
        [ARREXP_DALA] = {"SUM(1,", "SUM(1", "\"a"}, [ARREXP_ELISE] = {"@add(1", "@let([x", "\"a"}};
    for (size_t i = 0; i < LENGTH_OF(*texts); i++) {
        ck_assert(!compile(texts[_i][i], OPTIONS(.syntax = (arrexp_syntax)_i)));
        ck_assert_int_eq(arrexp_last_error()->cause, ARREXP_CAUSE_CUT_SHORT);
    }
}

static void *fail_elsewhere(void *was_clear)
{
    const arrexp_error *error = arrexp_last_error();
    *(bool *)was_clear = error->kind == ARREXP_ERROR_NONE && !*error->message && !*error->pointer;
    return arrexp_exp("[\"error\", \"theirs\"]", NULL);
}

START_TEST(each_thread_has_its_own_error)
{
    ck_assert(!compile("[\"mine\"]", NULL));
    pthread_t thread;
    bool was_clear = false;
    ck_assert_int_eq(pthread_create(&thread, NULL, fail_elsewhere, &was_clear), 0);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    assert_error(was_clear, ARREXP_ERROR_BUILD, "mine");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    add_test_for_each(tests, an_error_has_a_kind_a_cause_and_a_place, failures);
    tcase_add_test(tests, a_context_is_usable_after_any_error);
    tcase_add_test(tests, nothing_of_one_record_reaches_the_next);
    tcase_add_loop_test(tests, unfinished_dala_and_elise_are_cut_short, ARREXP_DALA,
                        ARREXP_ELISE + 1);
    tcase_add_test(tests, each_thread_has_its_own_error);
}
