/* The warning callback. The fixtures hold the wording of each warning. */
#include "api/common.h"

static Text heard;

static void forget(void)
{
    text_free(&heard);
}

static void hear(const arrexp_error *warning, void *user)
{
    /* A callback may call the library, and the warning must still be valid afterwards. */
    ck_assert_ptr_null(arrexp_compile("[", 1, NULL));
    ck_assert_int_eq(warning->kind, ARREXP_ERROR_NONE);
    text_printf(user, "%zu:%zu %s %.14s\n", warning->line, warning->column, warning->pointer,
                warning->message);
}

#define WARNED .warn = hear, .user = &heard

START_TEST(each_is_given_once_while_compiling)
{
    ck_assert(compile("[\"list\", \"$a-b\",\n\"$.c\"]", OPTIONS(WARNED)));
    assert_gives(eval_json(NULL), "[\"$a-b\",\"$.c\"]");
    ck_assert_str_eq(text_string(&heard), "1:10 /1 \"$a-b\" is plai\n2:1 /2 \"$.c\" is plain\n");
}

static const char *const look_ups[] = {"[\"get\", \"a\"]", "[\"has\", \"a\"]",
                                       "[\"get\", [\"typeof\", \"$0\"]]"};

START_TEST(a_key_sought_in_an_array_is_warned_of_once_for_each_program)
{
    for (size_t programs = 1; programs <= 2; programs++) {
        ck_assert(compile(look_ups[_i], OPTIONS(WARNED, .flags = ARREXP_DENY_WARNINGS)));
        ck_assert(!arrexp_truthy(eval_json("{\"0\": 1}")));
        ck_assert_uint_eq(heard.length, 0);
        cJSON *tree = cJSON_Parse("[1]");
        ck_assert_int_ne((programs == 1 ? eval_json(" [1]") : eval_tree(tree)).type, ARREXP_ERROR);
        ck_assert_int_ne(eval_json("[1]").type, ARREXP_ERROR);
        cJSON_Delete(tree);
        ck_assert_ptr_nonnull(strstr(text_string(&heard), "' looks fo\n"));
        ck_assert_ptr_eq(strchr(heard.bytes, '\n'), heard.bytes + heard.length - 1);
        forget();
    }
}

static const char *const paths[] = {
    "[\"get\", \"a.b\"]", "[\"has\", \"a.b\"]", "[\"get\", \"a.b\", [\"data\"]]",
    "[\"pick\", [\"data\"], \"a.b\"]", "[\"omit\", [\"data\"], \"c\", \"a.b\"]"};

START_TEST(a_key_that_is_meant_as_a_path_is_warned_of)
{
    static const char nested[] = "{\"a\": {\"b\": 1}}";
    for (size_t programs = 1; programs <= 2; programs++) {
        ck_assert(compile(paths[_i], OPTIONS(WARNED)));
        ck_assert_int_ne(eval_json("{\"a\": {}, \"a.b\": null}").type, ARREXP_ERROR);
        ck_assert_int_ne(eval_json("{\"a\": 1, \"ab\": {}}").type, ARREXP_ERROR);
        ck_assert_uint_eq(heard.length, 0);
        cJSON *tree = cJSON_Parse(nested);
        ck_assert_int_ne((programs == 1 ? eval_json(nested) : eval_tree(tree)).type, ARREXP_ERROR);
        ck_assert_int_ne(eval_json(nested).type, ARREXP_ERROR);
        cJSON_Delete(tree);
        ck_assert_ptr_nonnull(strstr(text_string(&heard), "' takes a"));
        ck_assert_ptr_eq(strchr(heard.bytes, '\n'), heard.bytes + heard.length - 1);
        forget();
    }
}

START_TEST(an_item_that_is_there_is_no_cause)
{
    assert_gives(run("[\"get\", \"0\"]", "[null]", OPTIONS(WARNED)), "null");
    ck_assert_uint_eq(heard.length, 0);
}

START_TEST(a_host_whose_options_end_before_the_callback_hears_none)
{
    arrexp_options options = {.size = offsetof(arrexp_options, warn), WARNED};
    ck_assert(compile("\"$a-b\"", &options));
    ck_assert_uint_eq(heard.length, 0);
}

START_TEST(a_rule_is_expected_to_be_one_formula)
{
    const arrexp_rule rules[] = {{"one", "1", 1}, {"three", "1\n2\n3", 5}};
    arrexp_program *set = arrexp_compile_rules(
        rules, 2, OPTIONS(WARNED, .syntax = ARREXP_DALA, .flags = ARREXP_DENY_WARNINGS));
    ck_assert_ptr_nonnull(set);
    arrexp_program_free(set);
    ck_assert_str_eq(text_string(&heard), "2:1  this is a seco\n");
    ck_assert_ptr_null(arrexp_compile_rules(
        rules, 2, OPTIONS(.syntax = ARREXP_DALA, .flags = ARREXP_DENY_ALL_WARNINGS)));
    ck_assert_uint_eq(arrexp_last_error()->rule, 2);
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_checked_fixture(tests, NULL, forget);
    tcase_add_test(tests, each_is_given_once_while_compiling);
    add_test_for_each(tests, a_key_sought_in_an_array_is_warned_of_once_for_each_program, look_ups);
    add_test_for_each(tests, a_key_that_is_meant_as_a_path_is_warned_of, paths);
    tcase_add_test(tests, a_rule_is_expected_to_be_one_formula);
    tcase_add_test(tests, an_item_that_is_there_is_no_cause);
    tcase_add_test(tests, a_host_whose_options_end_before_the_callback_hears_none);
}
