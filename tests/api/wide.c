/* Tests 64-bit integers through the public header. */
#include "api/common.h"

#define WIDE .flags = ARREXP_WIDE_INTEGERS

static const uint64_t id = UINT64_C(1491926160718000001);

static arrexp_value echo(arrexp_context *caller, const arrexp_value *args, size_t count, void *user)
{
    (void)caller;
    (void)count;
    (void)user;
    return args[0];
}

START_TEST(a_result_has_its_sign_and_magnitude)
{
    arrexp_value value = run("\"$0\"", "[-1491926160718000001]", OPTIONS(WIDE));
    ck_assert(value.type == ARREXP_INTEGER && value.length == 1 && value.as.magnitude == id);
    ck_assert(arrexp_truthy(value));
    ck_assert_int_eq(arrexp_integer(true, UINT64_C(1) << 53).type, ARREXP_NUMBER);
}

START_TEST(exp_has_them)
{
    char *json = arrexp_exp("[\"+\", \"$0\", 1]", "[1491926160718000001]");
    ck_assert_pstr_eq(json, "1491926160718000002");
    free(json);
}

START_TEST(a_slot_may_hold_one_only_with_the_flag)
{
    arrexp_value item = arrexp_integer(false, id);
    arrexp_value slots[] = {item, arrexp_array(&item, 1)};
    const char *expression = "[\"list\", \"$a\", \"$b\"]";
    ck_assert(compile(expression, OPTIONS(WIDE)));
    assert_gives(eval_slots(slots), "[1491926160718000001,[1491926160718000001]]");
    ck_assert(compile(expression, OPTIONS(.flags = ARREXP_LENIENT | ARREXP_WIDE_INTEGERS)));
    assert_gives(eval_slots(slots), "[1491926160718000000,[1491926160718000000]]");
    ck_assert(compile(expression, NULL));
    assert_fails(eval_slots(slots), ARREXP_ERROR_DATA, "ARREXP_WIDE_INTEGERS");
}

START_TEST(a_small_one_made_by_hand_is_a_number)
{
    arrexp_value five = {.type = ARREXP_INTEGER, .length = 7, .as.magnitude = 5};
    ck_assert(compile("[\"==\", \"$a\", -5]", OPTIONS(WIDE)));
    assert_gives(eval_slots(&five), "true");
}

START_TEST(a_host_function_gets_what_its_types_say)
{
    const arrexp_function functions[] = {{"any", 1, 1, "x", echo, NULL, false},
                                         {"number", 1, 1, "n", echo, NULL, false}};
    assert_gives(run("[\"list\", [\"any\", \"$0\"], [\"number\", \"$0\"]]", "[1491926160718000001]",
                     OPTIONS(WIDE, .functions = functions, .function_count = 2)),
                 "[1491926160718000001,1491926160718000000]");
}

START_TEST(a_tree_takes_one_only_if_it_prints_back)
{
    cJSON *tree = arrexp_to_tree(arrexp_integer(false, id - 1));
    ck_assert(cJSON_GetNumberValue(tree) == 1491926160718000000.0);
    cJSON_Delete(tree);
    assert_error(!arrexp_to_tree(arrexp_integer(false, id)), ARREXP_ERROR_RUNTIME,
                 "1491926160718000001");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_test(tests, a_result_has_its_sign_and_magnitude);
    tcase_add_test(tests, exp_has_them);
    tcase_add_test(tests, a_slot_may_hold_one_only_with_the_flag);
    tcase_add_test(tests, a_small_one_made_by_hand_is_a_number);
    tcase_add_test(tests, a_host_function_gets_what_its_types_say);
    tcase_add_test(tests, a_tree_takes_one_only_if_it_prints_back);
}
