/* Tests custom functions. */
#include "api/common.h"

#include <math.h>

static int calls;
static arrexp_value reply;

/* Returns its arguments in reverse order, in an array that it builds in local variables. */
static arrexp_value mirror(arrexp_context *caller, const arrexp_value *args, size_t count,
                           void *user)
{
    arrexp_value items[64];
    for (size_t i = 0; i < count; i++)
        items[i] = args[count - 1 - i];
    ++*(int *)user;
    return arrexp_keep(caller, arrexp_array(items, (uint32_t)count));
}

static arrexp_value answer(arrexp_context *caller, const arrexp_value *args, size_t count,
                           void *user)
{
    (void)caller;
    (void)args;
    return count ? arrexp_fail(user) : reply;
}

static char complaint[] = "no such\ncurrency";

static const arrexp_function functions[] = {
    {"mirror", 0, 64, NULL, mirror, &calls, false},
    {"pure", 0, 64, NULL, mirror, &calls, true},
    {"typed", 2, ARREXP_ANY_COUNT, "bnsaox*ns", mirror, &calls, false},
    {"upcase", 1, 1, "x", mirror, &calls, false},
    {"answer", 0, 1, NULL, answer, complaint, false},
};

#define HOSTED(...) \
    OPTIONS(.functions = functions, .function_count = LENGTH_OF(functions), __VA_ARGS__)
#define JSON HOSTED(.syntax = ARREXP_JSON)

START_TEST(a_function_is_called_from_every_syntax)
{
    static const char *const texts[] = {[ARREXP_JSON] = "[\"mirror\", \"$a\", [\"+\", 1, 2]]",
                                        [ARREXP_DALA] = "Mirror($a, SUM(1, 2))",
                                        [ARREXP_ELISE] = "@mirror($a @add(1 2))",
                                        [ARREXP_JSONLOGIC] =
                                            "{\"mirror\": [{\"var\": \"a\"}, {\"+\": [1, 2]}]}"};
    assert_gives(run(texts[_i], "{\"a\": {\"k\": \"v\"}}", HOSTED(.syntax = (arrexp_syntax)_i)),
                 "[3,{\"k\":\"v\"}]");
}

START_TEST(a_function_takes_many_arguments)
{
    assert_gives(run("MIRROR(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18)", NULL,
                     HOSTED(.syntax = ARREXP_DALA)),
                 "[18,17,16,15,14,13,12,11,10,9,8,7,6,5,4,3,2,1]");
}

START_TEST(a_function_belongs_to_one_program_and_hides_a_built_in)
{
    assert_gives(run("[\"upcase\", \"a\"]", NULL, JSON), "[\"a\"]");
    assert_gives(run("[\"upcase\", \"a\"]", NULL, NULL), "\"A\"");
    assert_error(!compile("[\"mirror\"]", NULL), ARREXP_ERROR_BUILD, "unknown");
}

START_TEST(a_program_copies_its_functions)
{
    arrexp_function *function = allocate(1, sizeof *function);
    char *name = exact_copy("mine", sizeof "mine");
    char *types = exact_copy("n", sizeof "n");
    *function = (arrexp_function){name, 1, 1, types, mirror, &calls, false};
    compile("[\"mine\", \"$0\"]", OPTIONS(.functions = function, .function_count = 1));
    free(function);
    free(name);
    free(types);
    assert_gives(eval_json("[1]"), "[1]");
    assert_fails(eval_json("[true]"), ARREXP_ERROR_RUNTIME, "'mine' needs a number");
}

START_TEST(only_a_pure_function_of_constants_is_folded)
{
    calls = 0;
    ck_assert(compile("[\"list\", [\"pure\", 1], [\"mirror\", 2], [\"pure\", \"$0\"]]", JSON));
    ck_assert_int_eq(calls, 1);
    assert_gives(eval_json("[3]"), "[[1],[2],[3]]");
    assert_gives(eval_json("[4]"), "[[1],[2],[4]]");
    ck_assert_int_eq(calls, 5);
}

START_TEST(counts_and_types_are_checked_before_the_call)
{
    calls = 0;
    assert_error(!compile("[\"typed\", true]", JSON), ARREXP_ERROR_BUILD, "at least 2");
    ck_assert(compile("@typed($0 $1 $2 $3 $4 $5 $6 $7 $8)", HOSTED(.syntax = ARREXP_ELISE)));
    assert_fails(eval_json("[1]"), ARREXP_ERROR_RUNTIME, "'@typed' needs a boolean as argument 1");
    assert_fails(eval_json("[true, 1, \"\", {}]"), ARREXP_ERROR_RUNTIME, "an array as argument 4");
    assert_fails(eval_json("[true, 1, \"\", [], []]"), ARREXP_ERROR_RUNTIME, "an object");
    assert_fails(eval_json("[true, 1, \"\", [], {}, null, 2, \"\", \"\"]"), ARREXP_ERROR_RUNTIME,
                 "a number as argument 9");
    assert_fails(eval_json("[true, 1, \"\", [1e999], {}, null, 2, \"\", 3]"), ARREXP_ERROR_RUNTIME,
                 "1e999");
    ck_assert_int_eq(calls, 0);
    assert_gives(eval_json("[true, 1, \"\", [], {}, null, 2, \"\", 3]"),
                 "[3,\"\",2,null,{},[],\"\",1,true]");
}

START_TEST(a_near_name_is_suggested)
{
    assert_error(!compile("[\"miror\"]", JSON), ARREXP_ERROR_BUILD, "'mirror'");
    assert_error(!compile("@miror()", HOSTED(.syntax = ARREXP_ELISE)), ARREXP_ERROR_BUILD,
                 "'@mirror'");
}

START_TEST(a_functions_error_has_a_place_and_can_be_caught)
{
    assert_fails(run("[\"list\", [\"answer\", 1]]", NULL, JSON), ARREXP_ERROR_RUNTIME,
                 "'answer' failed: no such\\ncurrency");
    ck_assert_str_eq(arrexp_last_error()->pointer, "/1");
    ck_assert_uint_eq(arrexp_last_error()->column, 10);
    assert_gives(run("[\"try\", [\"answer\", 1], 0]", NULL, JSON), "0");
}

START_TEST(a_functions_result_is_checked)
{
    ck_assert(compile("[\"answer\"]", JSON));
    reply = (arrexp_value){0};
    assert_gives(eval_json(NULL), "null");
    reply = STRING("\xFF");
    assert_fails(eval_json(NULL), ARREXP_ERROR_RUNTIME, "UTF-8");
    reply = arrexp_number(NAN);
    assert_fails(eval_json(NULL), ARREXP_ERROR_RUNTIME, "not finite");
    reply = (arrexp_value){.type = ARREXP_ERROR};
    assert_fails(eval_json(NULL), ARREXP_ERROR_RUNTIME, "'answer' failed");
    reply = arrexp_array(&reply, 1);
    assert_fails(run("[\"try\", [\"answer\"], 0]", NULL, JSON), ARREXP_ERROR_LIMIT, "nesting");
    reply = STRING("longer than the memory allows");
    assert_fails(run("[\"answer\"]", NULL, HOSTED(.max_memory = 16)), ARREXP_ERROR_LIMIT, "memory");
}

static const struct {
    arrexp_function function;
    const char *words;
} malformed[] = {
    {{.call = mirror}, "name"},
    {{.name = "f"}, "call"},
    {{.name = "f", .call = mirror, .min_args = 2, .max_args = 1}, "min_args"},
    {{.name = "f", .call = mirror, .types = "nq"}, "types"},
    {{.name = "f", .call = mirror, .types = "*n*s"}, "types"},
    {{.name = "f", .call = mirror, .types = "n*"}, "types"},
};

START_TEST(a_malformed_function_is_refused)
{
    assert_error(!compile("1", OPTIONS(.functions = &malformed[_i].function, .function_count = 1)),
                 ARREXP_ERROR_BUILD, malformed[_i].words);
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_loop_test(tests, a_function_is_called_from_every_syntax, 0, ARREXP_JSONLOGIC + 1);
    tcase_add_test(tests, a_function_takes_many_arguments);
    tcase_add_test(tests, a_function_belongs_to_one_program_and_hides_a_built_in);
    tcase_add_test(tests, a_program_copies_its_functions);
    tcase_add_test(tests, only_a_pure_function_of_constants_is_folded);
    tcase_add_test(tests, counts_and_types_are_checked_before_the_call);
    tcase_add_test(tests, a_near_name_is_suggested);
    tcase_add_test(tests, a_functions_error_has_a_place_and_can_be_caught);
    tcase_add_test(tests, a_functions_result_is_checked);
    add_test_for_each(tests, a_malformed_function_is_refused, malformed);
}
