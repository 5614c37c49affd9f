/* Results: typed, as JSON text and as cJSON trees; and one for each Dala formula. */
#include "api/common.h"

#include <math.h>

static const char record[] = "{\"v\": [null, true, 0.30000000000000004, \"a\\n\", {\"k\": []}]}";

START_TEST(a_result_is_typed)
{
    arrexp_value value = run("\"$v\"", record, NULL);
    ck_assert(value.type == ARREXP_ARRAY && value.length == 5);
    const arrexp_value *items = value.as.items;
    ck_assert(items[0].type == ARREXP_NULL);
    ck_assert(items[1].type == ARREXP_BOOLEAN && items[1].as.boolean);
    ck_assert(items[2].type == ARREXP_NUMBER && items[2].as.number == 0.1 + 0.2);
    ck_assert(items[3].type == ARREXP_STRING && items[3].length == 2);
    ck_assert_mem_eq(items[3].as.string, "a\n", 2);
    ck_assert(items[4].type == ARREXP_OBJECT && items[4].length == 1);
    assert_gives(items[4].as.members[0].key, "\"k\"");
    assert_gives(items[4].as.members[0].value, "[]");
}

START_TEST(a_result_becomes_a_tree_that_outlives_the_context)
{
    cJSON *tree = arrexp_to_tree(run("\"$v\"", record, NULL));
    assert_gives(run("[\"pad-end\", \"$0\", 3]", "[\"\"]", NULL), "\"   \"");
    ck_assert_int_eq(cJSON_GetArraySize(tree), 5);
    ck_assert(cJSON_IsNull(cJSON_GetArrayItem(tree, 0)));
    ck_assert(cJSON_IsTrue(cJSON_GetArrayItem(tree, 1)));
    ck_assert_double_eq(cJSON_GetNumberValue(cJSON_GetArrayItem(tree, 2)), 0.1 + 0.2);
    ck_assert_pstr_eq(cJSON_GetStringValue(cJSON_GetArrayItem(tree, 3)), "a\n");
    ck_assert(cJSON_IsArray(cJSON_GetObjectItemCaseSensitive(cJSON_GetArrayItem(tree, 4), "k")));
    cJSON_Delete(tree);
}

START_TEST(a_tree_cannot_hold_nul)
{
    assert_error(!arrexp_to_tree(run("[\"data\"]", "[1, \"a\\u0000\"]", NULL)),
                 ARREXP_ERROR_RUNTIME, "U+0000");
    assert_error(!arrexp_to_tree(eval_json("{\"a\\u0000\": 1}")), ARREXP_ERROR_RUNTIME, "U+0000");
}

START_TEST(a_lenient_infinity_is_a_number_but_is_written_as_null)
{
    arrexp_value value = run("[\"/\", 1, 0]", NULL, OPTIONS(.flags = ARREXP_LENIENT));
    ck_assert(value.type == ARREXP_NUMBER && isinf(value.as.number));
    assert_gives(value, "null");
    cJSON *tree = arrexp_to_tree(value);
    ck_assert(cJSON_IsNull(tree));
    cJSON_Delete(tree);
}

START_TEST(a_hosts_own_values_can_be_written)
{
    arrexp_value items[] = {arrexp_null(),   arrexp_boolean(false),  arrexp_number(-1.5),
                            STRING("a\0\""), arrexp_string(NULL, 0), arrexp_array(NULL, 0)};
    arrexp_member member = {STRING("k"), arrexp_array(items, LENGTH_OF(items))};
    size_t length;
    const char *json = arrexp_to_json(context, arrexp_object(&member, 1), &length);
    ck_assert_pstr_eq(json, "{\"k\":[null,false,-1.5,\"a\\u0000\\\"\",\"\",[]]}");
    ck_assert_uint_eq(length, strlen(json));
}

START_TEST(a_value_that_holds_itself_is_not_written)
{
    arrexp_value cycle = arrexp_null();
    cycle = arrexp_array(&cycle, 1);
    assert_error(!arrexp_to_json(context, cycle, NULL), ARREXP_ERROR_LIMIT, "nesting");
    assert_error(!arrexp_to_tree(cycle), ARREXP_ERROR_LIMIT, "nesting");
}

START_TEST(converting_a_failure_keeps_its_error)
{
    arrexp_value failure = run("[\"error\", \"mine\"]", NULL, NULL);
    assert_error(!arrexp_to_json(context, failure, NULL), ARREXP_ERROR_RUNTIME, "mine");
    assert_error(!arrexp_to_tree(failure), ARREXP_ERROR_RUNTIME, "mine");
}

START_TEST(truthiness_is_that_of_the_language)
{
    arrexp_value falsy[] = {
        arrexp_null(), arrexp_boolean(false),    arrexp_number(-0.0),   arrexp_number(NAN),
        STRING(""),    {.type = ARREXP_MISSING}, {.type = ARREXP_ERROR}};
    arrexp_value truthy[] = {arrexp_boolean(true), arrexp_number(-1), STRING("0"),
                             arrexp_array(NULL, 0), arrexp_object(NULL, 0)};
    for (size_t i = 0; i < LENGTH_OF(falsy); i++)
        ck_assert_msg(!arrexp_truthy(falsy[i]), "falsy[%zu]", i);
    for (size_t i = 0; i < LENGTH_OF(truthy); i++)
        ck_assert_msg(arrexp_truthy(truthy[i]), "truthy[%zu]", i);
}

START_TEST(each_formula_has_a_result_and_earlier_ones_hold)
{
    arrexp_value first = run("UPPER($a) DIVIDE(1, 0) NOPE() CONCAT($a, $a)", "{\"a\": \"x\"}",
                             OPTIONS(.syntax = ARREXP_DALA, .flags = ARREXP_DEFER_ERRORS));
    ck_assert_uint_eq(arrexp_program_info(program)->formula_count, 4);
    assert_fails(arrexp_eval_next(context), ARREXP_ERROR_RUNTIME, "zero");
    assert_fails(arrexp_eval_next(context), ARREXP_ERROR_BUILD, "NOPE");
    assert_gives(arrexp_eval_next(context), "\"xx\"");
    ck_assert_int_eq(arrexp_eval_next(context).type, ARREXP_MISSING);
    ck_assert_int_eq(arrexp_eval_next(context).type, ARREXP_MISSING);
    assert_gives(first, "\"X\"");
    assert_gives(eval_json("{\"a\": \"y\"}"), "\"Y\"");
}

START_TEST(there_is_no_next_formula_before_an_evaluation_or_after_the_only_one)
{
    ck_assert_int_eq(arrexp_eval_next(context).type, ARREXP_MISSING);
    assert_gives(run("1 2", NULL, OPTIONS(.syntax = ARREXP_DALA)), "1");
    assert_gives(run("3", NULL, NULL), "3");
    ck_assert_int_eq(arrexp_eval_next(context).type, ARREXP_MISSING);
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_test(tests, a_result_is_typed);
    tcase_add_test(tests, a_result_becomes_a_tree_that_outlives_the_context);
    tcase_add_test(tests, a_tree_cannot_hold_nul);
    tcase_add_test(tests, a_lenient_infinity_is_a_number_but_is_written_as_null);
    tcase_add_test(tests, a_hosts_own_values_can_be_written);
    tcase_add_test(tests, a_value_that_holds_itself_is_not_written);
    tcase_add_test(tests, converting_a_failure_keeps_its_error);
    tcase_add_test(tests, truthiness_is_that_of_the_language);
    tcase_add_test(tests, each_formula_has_a_result_and_earlier_ones_hold);
    tcase_add_test(tests, there_is_no_next_formula_before_an_evaluation_or_after_the_only_one);
}
