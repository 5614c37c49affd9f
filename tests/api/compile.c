/* Tests the options of compiling, arrexp_program_info() and arrexp_emit(). */
#include "api/common.h"

START_TEST(text_needs_no_nul)
{
    program = arrexp_compile("[\"+\", \"$0\", 2] junk", 14, NULL);
    ck_assert_ptr_nonnull(program);
    assert_gives(arrexp_eval_json(context, program, "[40]]]", 4), "42");
}

START_TEST(freeing_accepts_null)
{
    arrexp_program_free(NULL);
    arrexp_context_free(NULL);
    assert_gives(run("1", NULL, NULL), "1");
}

START_TEST(options_need_their_size)
{
    assert_error(!compile("1", &(arrexp_options){0}), ARREXP_ERROR_BUILD, "size");
    arrexp_options small = {.size = offsetof(arrexp_options, user)};
    assert_error(!compile("1", &small), ARREXP_ERROR_BUILD, "size");
    assert_error(!arrexp_emit("1", 1, &small), ARREXP_ERROR_BUILD, "size");
    assert_error(!compile_tree(&(cJSON){.type = cJSON_True}, &small), ARREXP_ERROR_BUILD, "size");
}

START_TEST(options_of_a_later_release_work_while_the_new_fields_are_zero)
{
    struct {
        arrexp_options options;
        size_t newer[2];
    } later = {{.size = sizeof later, .syntax = ARREXP_DALA}, {0, 0}};
    assert_gives(run("SUM(1, 2)", NULL, &later.options), "3");
    later.newer[1] = 1;
    assert_error(!compile("1", &later.options), ARREXP_ERROR_BUILD, "this release");
}

START_TEST(unknown_options_are_refused)
{
    assert_error(!compile("1", OPTIONS(.syntax = (arrexp_syntax)4)), ARREXP_ERROR_BUILD, "syntax");
    assert_error(!compile("1", OPTIONS(.flags = 1U << 20)), ARREXP_ERROR_BUILD, "flag");
    assert_error(!compile("1", OPTIONS(.function_count = 1)), ARREXP_ERROR_BUILD, "functions");
}

static const struct {
    const char *expression;
    const char *paths;
} readers[] = {
    {"[\"+\", 1, 2]", ""},
    {"[\"+\", \"$b\", \"$a.x.0\", \"$b\", \"$a\"]", "b a.x.0 a "},
    {"[\"map\", \"$items\", \"it\", [\"*\", \"$it.price\", \"$tax.rate\"]]", "items tax.rate "},
    {"[\"let\", \"a\", \"$a\", \"b\", 1, [\"+\", \"$a\", \"$b\"]]", "a "},
    {"[\"list\", [\"get\", \"a\"], [\"has\", \"b\"], \"$a\", [\"literal\", \"$c\"]]", "a b "},
    {"[\"if\", true, 1, \"$unreached\"]", "unreached "},
    {"[\"keys\", [\"data\"]]", ". "},
};

START_TEST(variables_come_once_each_in_order_of_first_use)
{
    ck_assert(compile(readers[_i].expression, NULL));
    const arrexp_info *info = arrexp_program_info(program);
    Text paths = {0};
    for (size_t i = 0; i < info->variable_count; i++)
        text_printf(&paths, "%s ", info->variables[i].path);
    ck_assert_str_eq(text_string(&paths), readers[_i].paths);
    ck_assert_uint_eq(info->formula_count, 1);
    ck_assert(!info->prints);
    text_free(&paths);
}

START_TEST(keys_tell_a_path_from_a_key_with_a_dot)
{
    ck_assert(compile("[\"list\", \"$a.b\", [\"get\", \"a.b\"], [\"data\"]]", NULL));
    const arrexp_info *info = arrexp_program_info(program);
    ck_assert_uint_eq(info->variable_count, 3);
    ck_assert_uint_eq(info->variables[0].key_count, 2);
    ck_assert_str_eq(info->variables[0].keys[0], "a");
    ck_assert_str_eq(info->variables[0].keys[1], "b");
    ck_assert_uint_eq(info->variables[1].key_count, 1);
    ck_assert_str_eq(info->variables[1].keys[0], "a.b");
    ck_assert_uint_eq(info->variables[2].key_count, 0);
}

static const struct {
    arrexp_syntax syntax;
    const char *text;
    const char *json;
} emissions[] = {
    {ARREXP_JSON, "[ \"+\", 0.10, -0,\n [\"literal\", {\"a\": null}] ]",
     "[\"+\",0.1,-0,[\"literal\",{\"a\":null}]]\n"},
    {ARREXP_DALA, "SUM(1, MULTIPLY($a, 2))\n\"$a\"",
     "[\"+\",1,[\"*\",\"$a\",2]]\n[\"literal\",\"$a\"]\n"},
    {ARREXP_DALA, "", ""},
    {ARREXP_ELISE, "@let([x 2] @mul(x $n))", "[\"let\",\"x\",2,[\"*\",[\"var\",\"x\"],\"$n\"]]\n"},
    {ARREXP_JSONLOGIC, "{\"!!\": {\"var\": \"a.b\"}}",
     "[\"jsonlogic-bool\",[\"jsonlogic-var\",[\"field\",\"a\",\"b\"]]]\n"},
};

START_TEST(emit_writes_one_unfolded_line_for_each_formula)
{
    const char *text = emissions[_i].text;
    char *json = arrexp_emit(text, strlen(text), OPTIONS(.syntax = emissions[_i].syntax));
    ck_assert_pstr_eq(json, emissions[_i].json);
    free(json);
}

START_TEST(emit_refuses_what_does_not_build)
{
    assert_error(
        !arrexp_emit("1 X()", 5, OPTIONS(.syntax = ARREXP_DALA, .flags = ARREXP_DEFER_ERRORS)),
        ARREXP_ERROR_BUILD, "'X'");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_test(tests, text_needs_no_nul);
    tcase_add_test(tests, freeing_accepts_null);
    tcase_add_test(tests, options_need_their_size);
    tcase_add_test(tests, options_of_a_later_release_work_while_the_new_fields_are_zero);
    tcase_add_test(tests, unknown_options_are_refused);
    add_test_for_each(tests, variables_come_once_each_in_order_of_first_use, readers);
    tcase_add_test(tests, keys_tell_a_path_from_a_key_with_a_dot);
    add_test_for_each(tests, emit_writes_one_unfolded_line_for_each_formula, emissions);
    tcase_add_test(tests, emit_refuses_what_does_not_build);
}
