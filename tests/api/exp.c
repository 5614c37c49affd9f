/* Tests exp(expr_json, data_json), and the library's lists of its syntaxes and operators. */
#include "api/common.h"

#include <arrexp/exp.h>

START_TEST(exp_returns_json_for_the_caller_to_free)
{
    char *first = exp("[\"*\", \"$n\", 2]", "{\"n\": 21}");
    char *second = arrexp_exp("[\"concat\", \"a\", 1]", NULL);
    ck_assert_pstr_eq(first, "42");
    ck_assert_pstr_eq(second, "\"a1\"");
    free(first);
    free(second);
}

START_TEST(exp_reports_each_kind_of_error)
{
    assert_error(!exp(NULL, NULL), ARREXP_ERROR_PARSE, "ends");
    assert_error(!exp("[\"+\",", NULL), ARREXP_ERROR_PARSE, "ends");
    assert_error(!exp("[\"nonesuch\"]", NULL), ARREXP_ERROR_BUILD, "nonesuch");
    assert_error(!exp("[\"print\", 1]", NULL), ARREXP_ERROR_BUILD, "print");
    assert_error(!exp("1", "{oops}"), ARREXP_ERROR_DATA, "oops");
    assert_error(!exp("1", ""), ARREXP_ERROR_DATA, "ends");
    assert_error(!exp("\"$a\"", NULL), ARREXP_ERROR_RUNTIME, "no data");
    assert_error(!exp("[\"pad-end\", \"\", 1e9]", NULL), ARREXP_ERROR_LIMIT, "limit");
}

START_TEST(the_version_is_that_of_the_project)
{
    ck_assert_str_eq(arrexp_version(), PROJECT_VERSION);
}

/* Calling a listed operator with no arguments may fail, but never because the name is unknown. */
static void assert_known(arrexp_syntax syntax, const char *name)
{
    Text call = {0};
    if (syntax == ARREXP_JSONLOGIC)
        text_printf(&call, "{\"%s\": []}", name);
    else
        text_printf(&call, syntax == ARREXP_JSON ? "[\"%s\"]" : "%s()", name);
    if (!compile(call.bytes, OPTIONS(.syntax = syntax))) {
        ck_assert_int_eq(arrexp_last_error()->kind, ARREXP_ERROR_BUILD);
        ck_assert_ptr_null(strstr(arrexp_last_error()->message, "unknown"));
    }
    text_free(&call);
}

START_TEST(each_operator_is_described_once)
{
    static const size_t at_least[] = {
        [ARREXP_JSON] = 90, [ARREXP_DALA] = 9, [ARREXP_ELISE] = 18, [ARREXP_JSONLOGIC] = 41};
    arrexp_syntax syntax = (arrexp_syntax)_i;
    arrexp_operator about;
    arrexp_operator earlier;
    size_t count = 0;
    for (; arrexp_operator_at(syntax, count, &about); count++) {
        ck_assert(about.name[0] && about.arguments && about.summary[0]);
        assert_known(syntax, about.name);
        ck_assert((arrexp_operator_group(syntax, count) != NULL) == (syntax == ARREXP_JSON));
        for (size_t i = 0; i < count && arrexp_operator_at(syntax, i, &earlier); i++)
            require(strcmp(about.name, earlier.name) != 0, "%s is listed twice", about.name);
    }
    ck_assert_uint_ge(count, at_least[syntax]);
    ck_assert(!arrexp_operator_at(syntax, SIZE_MAX, &about));
    ck_assert(!arrexp_operator_group(syntax, count));
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_test(tests, exp_returns_json_for_the_caller_to_free);
    tcase_add_test(tests, exp_reports_each_kind_of_error);
    tcase_add_test(tests, the_version_is_that_of_the_project);
    tcase_add_loop_test(tests, each_operator_is_described_once, ARREXP_JSON, ARREXP_JSONLOGIC + 1);
}
