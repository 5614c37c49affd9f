/* Tests unusual cJSON trees, which no parser would make, as expressions and as data. */
#include "api/common.h"

#include <math.h>

static char key[] = "a";
static char list[] = "list";
static char not_utf8[] = "\xFF";

static const struct {
    cJSON node;
    const char *words;
} malformed[] = {
    {{.type = cJSON_Invalid}, "invalid"},
    {{.type = cJSON_Raw, .valuestring = key}, "raw"},
    {{.type = cJSON_String | cJSON_Array}, "invalid"},
    {{.type = cJSON_String}, "NULL"},
    {{.type = cJSON_String, .valuestring = not_utf8}, "UTF-8"},
    {{.type = cJSON_Object, .child = &(cJSON){.type = cJSON_True}}, "NULL"},
    {{.type = cJSON_Object, .child = &(cJSON){.type = cJSON_True, .string = not_utf8}}, "UTF-8"},
};

/* Evaluates `program` against {"a": node}. */
static arrexp_value with_member(cJSON node)
{
    node.string = key;
    return eval_tree(&(cJSON){.type = cJSON_Object, .child = &node});
}

START_TEST(a_malformed_expression_is_a_parse_error)
{
    assert_error(!compile_tree(&malformed[_i].node, NULL), ARREXP_ERROR_PARSE, malformed[_i].words);
    ck_assert_uint_eq(arrexp_last_error()->line, 0);
}

START_TEST(malformed_data_is_an_error_only_if_it_is_read)
{
    ck_assert(compile("\"$a\"", NULL));
    assert_fails(with_member(malformed[_i].node), ARREXP_ERROR_DATA, malformed[_i].words);
    ck_assert(compile("[\"get\", \"b\"]", NULL));
    assert_gives(with_member(malformed[_i].node), "null");
}

START_TEST(null_is_no_expression_and_no_data)
{
    assert_error(!compile_tree(NULL, NULL), ARREXP_ERROR_PARSE, "NULL");
    ck_assert(compile("\"$a\"", NULL));
    assert_fails(eval_tree(NULL), ARREXP_ERROR_RUNTIME, "no data");
}

START_TEST(a_key_that_is_null_stops_a_search)
{
    ck_assert(compile("\"$a\"", NULL));
    cJSON object = {.type = cJSON_Object, .child = &(cJSON){.type = cJSON_True}};
    assert_fails(eval_tree(&object), ARREXP_ERROR_DATA, "NULL");
}

START_TEST(a_number_must_be_finite_unless_lenient)
{
    cJSON infinity = {.type = cJSON_Number, .valuedouble = INFINITY};
    assert_error(!compile_tree(&infinity, NULL), ARREXP_ERROR_BUILD, "not finite");
    ck_assert(compile("[\"string\", \"$a\"]", NULL));
    assert_fails(with_member(infinity), ARREXP_ERROR_RUNTIME, "not finite");
    ck_assert(compile("[\"string\", \"$a\"]", OPTIONS(.flags = ARREXP_LENIENT)));
    assert_gives(with_member(infinity), "\"Infinity\"");
}

START_TEST(references_and_constant_keys_are_ordinary_nodes)
{
    cJSON *call = cJSON_Parse("[\"upcase\"]");
    cJSON *data = cJSON_CreateObject();
    ck_assert(cJSON_AddItemToArray(call, cJSON_CreateStringReference("$a")));
    ck_assert(cJSON_AddItemToObjectCS(data, "a", cJSON_CreateStringReference("x")));
    compile_tree(call, OPTIONS(.syntax = ARREXP_DALA));
    cJSON_Delete(call);
    assert_gives(eval_tree(data), "\"X\"");
    cJSON_Delete(data);
}

START_TEST(a_node_inside_itself_meets_the_nesting_limit)
{
    cJSON cycle = {.type = cJSON_Object, .string = key, .child = &cycle};
    assert_error(!compile_tree(&cycle, NULL), ARREXP_ERROR_LIMIT, "nesting");
    ck_assert(compile("\"$a.a\"", NULL));
    assert_fails(eval_tree(&cycle), ARREXP_ERROR_LIMIT, "nesting");
}

START_TEST(a_node_after_itself_meets_a_limit)
{
    static const char *const readers[] = {"\"$a\"", "\"$b\"", "[\"data\"]", "\"$999999999\""};
    cJSON cycle = {.type = cJSON_String, .string = key, .valuestring = list, .next = &cycle};
    cJSON parent = {.type = _i ? cJSON_Object : cJSON_Array, .child = &cycle};
    assert_error(!compile_tree(&parent, NULL), ARREXP_ERROR_LIMIT, "size");
    for (size_t i = _i ? 0 : 2; i < LENGTH_OF(readers); i++) {
        ck_assert(compile(readers[i], OPTIONS(.max_steps = 100000)));
        assert_fails(eval_tree(&parent), ARREXP_ERROR_LIMIT, "steps");
    }
}

START_TEST(shared_branches_meet_a_limit)
{
    cJSON levels[60][2] = {{{.type = cJSON_True}}};
    for (size_t i = 1; i < LENGTH_OF(levels); i++) {
        levels[i][1] = (cJSON){.type = cJSON_Array, .child = levels[i - 1]};
        levels[i][0] = (cJSON){.type = cJSON_Array, .child = levels[i - 1], .next = &levels[i][1]};
    }
    assert_error(!compile_tree(levels[59], NULL), ARREXP_ERROR_LIMIT, "size");
    ck_assert(compile("[\"data\"]", OPTIONS(.max_steps = 100000)));
    assert_fails(eval_tree(levels[59]), ARREXP_ERROR_LIMIT, "steps");
}

START_TEST(a_path_through_a_raw_node_is_a_data_error)
{
    cJSON *tree = cJSON_CreateObject();
    ck_assert(cJSON_AddRawToObject(tree, "a", "{\"b\": 1}"));
    ck_assert(compile("[\"coalesce\", \"$a.b\", 0]", NULL));
    assert_fails(eval_tree(tree), ARREXP_ERROR_DATA, "raw");
    ck_assert(compile("[\"has\", \"b\"]", NULL));
    assert_fails(eval_tree(tree->child), ARREXP_ERROR_DATA, "raw");
    cJSON_Delete(tree);
}

void add_tests(TCase *tests)
{
    use_context(tests);
    add_test_for_each(tests, a_malformed_expression_is_a_parse_error, malformed);
    add_test_for_each(tests, malformed_data_is_an_error_only_if_it_is_read, malformed);
    tcase_add_test(tests, null_is_no_expression_and_no_data);
    tcase_add_test(tests, a_key_that_is_null_stops_a_search);
    tcase_add_test(tests, a_number_must_be_finite_unless_lenient);
    tcase_add_test(tests, references_and_constant_keys_are_ordinary_nodes);
    tcase_add_test(tests, a_node_inside_itself_meets_the_nesting_limit);
    tcase_add_loop_test(tests, a_node_after_itself_meets_a_limit, 0, 2);
    tcase_add_test(tests, shared_branches_meet_a_limit);
    tcase_add_test(tests, a_path_through_a_raw_node_is_a_data_error);
}
