/* Tests the print and trace callbacks. */
#include "api/common.h"

static Text heard;

static void forget(void)
{
    text_free(&heard);
}

static bool hear_text(const char *text, size_t length, void *user)
{
    if (user)
        text_append(user, text, length);
    return user != NULL;
}

static void hear_event(const arrexp_trace_event *event, void *user)
{
    static const char *const kinds[] = {"enter", "value", "error", "skip"};
    text_printf(user, "%*s%s %zu:%zu %s|%.12s\n", (int)event->depth, "", kinds[event->kind],
                event->line, event->column, event->label, event->text);
}

START_TEST(printing_happens_at_each_evaluation_and_not_before)
{
    ck_assert(compile("[\"println\", \"a\", 1]", OPTIONS(.print = hear_text, .user = &heard)));
    ck_assert(arrexp_program_info(program)->prints);
    ck_assert_uint_eq(heard.length, 0);
    assert_gives(eval_json(NULL), "null");
    assert_gives(eval_json(NULL), "null");
    ck_assert_str_eq(text_string(&heard), "a 1\na 1\n");
}

START_TEST(printed_text_may_hold_nul)
{
    run("[\"print\", \"$0\"]", "[\"a\\u0000b\"]", OPTIONS(.print = hear_text, .user = &heard));
    ck_assert_uint_eq(heard.length, 3);
    ck_assert_mem_eq(heard.bytes, "a\0b", 3);
}

START_TEST(a_sink_that_fails_stops_the_evaluation)
{
    assert_fails(run("[\"do\", [\"print\", 1], 2]", NULL, OPTIONS(.print = hear_text)),
                 ARREXP_ERROR_RUNTIME, "'print'");
}

static const struct {
    arrexp_syntax syntax;
    const char *expression;
    const char *events;
} traces[] = {
    {ARREXP_JSON, "[\"if\", \"$no\", [\"-\", 1], [\"-\", 2]]",
     "enter 1:1 if|\n"
     " enter 1:8 $no|\n"
     " value 1:8 $no|false\n"
     " skip 1:15 -|\n"
     " enter 1:25 -|\n"
     "  enter 1:31 |\n"
     "  value 1:31 |2\n"
     " value 1:25 -|-2\n"
     "value 1:1 if|-2\n"},
    {ARREXP_JSON, "[\"try\", \"$x\", \"$list\", 7]",
     "enter 1:1 try|\n"
     " enter 1:9 $x|\n"
     " error 1:9 $x|'$x' is miss\n"
     " enter 1:15 $list|\n"
     " value 1:15 $list|[1,2]\n"
     " skip 1:24 |7\n"
     "value 1:1 try|[1,2]\n"},
    {ARREXP_JSON, "[\"map\", \"$list\", \"x\", \"$x\"]",
     "enter 1:1 map|\n"
     " enter 1:9 $list|\n"
     " value 1:9 $list|[1,2]\n"
     " enter 1:23 $x|\n"
     " value 1:23 $x|1\n"
     " enter 1:23 $x|\n"
     " value 1:23 $x|2\n"
     "value 1:1 map|[1,2]\n"},
    {ARREXP_DALA, "Eq($no,\n1)",
     "enter 1:1 Eq|\n"
     " enter 1:4 $no|\n"
     " value 1:4 $no|FALSE\n"
     " enter 2:1 |\n"
     " value 2:1 |1\n"
     "value 1:1 Eq|FALSE\n"},
    {ARREXP_ELISE, "@or()",
     "enter 1:1 @or|\n"
     "value 1:1 @or|nil\n"},
};

START_TEST(a_trace_tells_of_every_step_and_skipped_branch)
{
    run(traces[_i].expression, "{\"no\": false, \"list\": [1, 2]}",
        OPTIONS(.syntax = traces[_i].syntax, .trace = hear_event, .user = &heard));
    ck_assert_str_eq(text_string(&heard), traces[_i].events);
}

static void evaluate_aside(const arrexp_trace_event *event, void *user)
{
    (void)user;
    size_t length = strlen(event->text);
    char *json = arrexp_exp("[\"try\", \"$x\", 0]", NULL);
    ck_assert_pstr_eq(json, "0");
    free(json);
    ck_assert_uint_eq(strlen(event->text), length);
}

START_TEST(a_trace_callback_cannot_disturb_the_error)
{
    const arrexp_options *options = OPTIONS(.trace = evaluate_aside, .max_steps = 500);
    assert_fails(run("[\"try\", [\"pad-end\", \"\", 900], 0]", NULL, options), ARREXP_ERROR_LIMIT,
                 "500 steps");
    assert_fails(run("[\"+\", 1, [\"sqrt\", -1]]", NULL, options), ARREXP_ERROR_RUNTIME,
                 "no real result");
    ck_assert_str_eq(arrexp_last_error()->pointer, "/2");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_checked_fixture(tests, NULL, forget);
    tcase_add_test(tests, printing_happens_at_each_evaluation_and_not_before);
    tcase_add_test(tests, printed_text_may_hold_nul);
    tcase_add_test(tests, a_sink_that_fails_stops_the_evaluation);
    add_test_for_each(tests, a_trace_tells_of_every_step_and_skipped_branch, traces);
    tcase_add_test(tests, a_trace_callback_cannot_disturb_the_error);
}
