/* Tests rule sets through the public header. */
#include "api/common.h"

#include <stdio.h>

#define RULE(name, text)             \
    {                                \
        name, text, sizeof(text) - 1 \
    }
#define COMPILE(options, ...) \
    compile_set((arrexp_rule[]){__VA_ARGS__}, LENGTH_OF(((arrexp_rule[]){__VA_ARGS__})), options)

static bool compile_set(const arrexp_rule *rules, size_t count, const arrexp_options *options)
{
    arrexp_program_free(program);
    program = arrexp_compile_rules(rules, count, options);
    return program != NULL;
}

/* Checks the names of the rules that match. A ! follows the name of a rule that fails. */
static void assert_matches(const char *data, const char *wanted)
{
    ck_assert_int_eq(eval_json(data).type, ARREXP_NULL);
    Text names = {0};
    size_t index;
    for (arrexp_value value; (value = arrexp_next_match(context, &index)).type != ARREXP_MISSING;) {
        text_printf(&names, "%s%s ", arrexp_program_info(program)->rule_names[index],
                    value.type == ARREXP_ERROR ? "!" : "");
        ck_assert(value.type != ARREXP_ERROR || arrexp_last_error()->rule == index + 1);
    }
    ck_assert_str_eq(text_string(&names), wanted);
    text_free(&names);
}

START_TEST(a_failure_costs_only_its_own_rule)
{
    ck_assert(COMPILE(NULL, RULE("big", "[\">\", \"$n\", 1]"), RULE("ratio", "[\"/\", 1, \"$d\"]"),
                      RULE("cat", "[\"==\", \"$kind\", \"cat\"]")));
    ck_assert_uint_eq(arrexp_program_info(program)->rule_count, 3);
    assert_matches("{\"n\": 2, \"d\": 0, \"kind\": \"cat\"}", "big ratio! cat ");
    assert_matches("{\"n\": 0, \"d\": 4}", "ratio cat! ");
    assert_gives(arrexp_eval_rule(context, 1), "0.25");
    assert_gives(arrexp_eval_rule(context, 0), "false");
    assert_fails(arrexp_eval_rule(context, 3), ARREXP_ERROR_BUILD, "none at index 3");
}

START_TEST(bad_data_is_one_error)
{
    ck_assert(COMPILE(NULL, RULE("a", "true")));
    assert_fails(eval_json("{"), ARREXP_ERROR_DATA, "");
    ck_assert_uint_eq(arrexp_last_error()->rule, 0);
    assert_fails(arrexp_eval_rule(context, 0), ARREXP_ERROR_DATA, "");
    ck_assert_int_eq(arrexp_next_match(context, NULL).type, ARREXP_MISSING);
}

START_TEST(a_build_error_names_its_rule)
{
    assert_error(!COMPILE(NULL, RULE("a", "1"), RULE("b", "\n [\"nope\"]")), ARREXP_ERROR_BUILD,
                 "nope");
    ck_assert(arrexp_last_error()->rule == 2 && arrexp_last_error()->line == 2);
    assert_error(!COMPILE(NULL, RULE("a", "[")), ARREXP_ERROR_PARSE, "");
    ck_assert_uint_eq(arrexp_last_error()->rule, 1);
    assert_error(!COMPILE(NULL, RULE("a", "1"), RULE("a", "2")), ARREXP_ERROR_BUILD,
                 "two rules are named 'a'");
    assert_error(!COMPILE(NULL, RULE(NULL, "1")), ARREXP_ERROR_BUILD, "needs a name");
    assert_error(!compile_set(NULL, 1, NULL), ARREXP_ERROR_BUILD, "needs a name");
    assert_error(!COMPILE(NULL, {"a", "1", 1}, {"b", "1", SIZE_MAX}), ARREXP_ERROR_LIMIT, "16 MiB");
}

START_TEST(a_set_may_be_empty)
{
    ck_assert(compile_set(NULL, 0, NULL));
    ck_assert(arrexp_program_info(program)->rule_names);
    assert_matches("{}", "");
}

START_TEST(each_rule_has_its_own_limits)
{
    static const char sum[] = "[\"sum\", [\"map\", [\"range\", 0, \"$n\"], \"x\", \"$x\"]]";
    static const char runaway[] = "[\"range\", 0, [\"*\", \"$n\", 1e6]]";
    ck_assert(COMPILE(OPTIONS(.max_steps = 1000, .max_memory = 4000), RULE("a", sum),
                      RULE("b", runaway), RULE("c", sum), RULE("d", sum), RULE("e", sum)));
    assert_matches("{\"n\": 100}", "a b! c d e ");
}

START_TEST(a_dala_rule_may_have_several_formulas)
{
    ck_assert(COMPILE(OPTIONS(.syntax = ARREXP_DALA), RULE("two", "$n\n$n + 1"), RULE("one", "7")));
    assert_gives(eval_json("{\"n\": 1}"), "null");
    assert_gives(arrexp_eval_rule(context, 0), "1");
    assert_gives(arrexp_eval_next(context), "2");
    ck_assert_int_eq(arrexp_eval_next(context).type, ARREXP_MISSING);
}

/* Constant folding would take gigabytes if each of these rules had a budget of its own. */
START_TEST(many_rules_cannot_multiply_the_work_of_compiling)
{
    static const char text[] = "[\"pad-start\", \"\", 3000000]";
    static char names[2000][8];
    static arrexp_rule rules[LENGTH_OF(names)];
    for (size_t i = 0; i < LENGTH_OF(rules); i++) {
        ck_assert_int_gt(snprintf(names[i], sizeof names[i], "%zu", i), 0);
        rules[i] = (arrexp_rule)RULE(names[i], text);
    }
    ck_assert(compile_set(rules, LENGTH_OF(rules), NULL));
    assert_gives(eval_json("{}"), "null");
    ck_assert_uint_eq(arrexp_eval_rule(context, LENGTH_OF(rules) - 1).length, 3000000);
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_test(tests, a_failure_costs_only_its_own_rule);
    tcase_add_test(tests, bad_data_is_one_error);
    tcase_add_test(tests, a_build_error_names_its_rule);
    tcase_add_test(tests, a_set_may_be_empty);
    tcase_add_test(tests, each_rule_has_its_own_limits);
    tcase_add_test(tests, a_dala_rule_may_have_several_formulas);
    tcase_add_test(tests, many_rules_cannot_multiply_the_work_of_compiling);
}
