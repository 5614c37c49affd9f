/* Totals: their rows, the exactness of their sums, and what they refuse. */
#include "property/random.h"
#include "support/shortage.h"
#include "support/suite.h"

#include <arrexp/stream.h>
#include <math.h>

#define ALL "count,sum,mean,min,max"

static arrexp_totals *new_totals(const char *list, bool grouped, size_t max_memory)
{
    return arrexp_totals_new(
        &(arrexp_totals_options){sizeof(arrexp_totals_options), list, grouped, max_memory});
}

/* Adds each row, or its error, as a line. */
static void add_rows(Text *out, arrexp_totals *totals, arrexp_context *context)
{
    arrexp_value row;
    for (size_t i = 0; (row = arrexp_totals_row(totals, i)).type != ARREXP_MISSING; i++) {
        const char *json = arrexp_to_json(context, row, NULL);
        text_printf(out, "%s\n", json ? json : arrexp_last_error()->message);
    }
}

/* With `grouped`, the values are pairs of a group and a value. */
static const struct {
    const char *list;
    bool grouped;
    const char *values, *rows;
} cases[] = {
    {ALL, false, "[]", "{\"count\":0,\"sum\":0,\"mean\":null,\"min\":null,\"max\":null}\n"},
    {"max,mean,count", false, "[1, null, -2, 4]", "{\"max\":4,\"mean\":1,\"count\":3}\n"},
    {"count", false, "[false, \"\", [], {}, null]", "{\"count\":4}\n"},
    {"sum", false, "[0.1, 0.2, 0.3, 0, -0.0]", "{\"sum\":0.6}\n"},
    {"sum", false, "[-1e308, -1e308, 5e-324, 1e308, 1e308]", "{\"sum\":5e-324}\n"},
    {"sum", false, "[9007199254740992, 1]", "{\"sum\":9007199254740992}\n"},
    {"sum", false, "[9007199254740992, 3]", "{\"sum\":9007199254740996}\n"},
    {"sum", false, "[-9007199254740992, -1, -1e-300]", "{\"sum\":-9007199254740994}\n"},
    {"mean", false, "[1.7976931348623157e308, 1.7976931348623157e308, 1.7976931348623157e308]",
     "{\"mean\":1.7976931348623157e+308}\n"},
    {"sum", false, "[1e308, 1e308]", "the sum is too large for a number\n"},
    {ALL, false, "[-9007199254740993, -9007199254740997]",
     "{\"count\":2,\"sum\":-18014398509481990,\"mean\":-9007199254740995,"
     "\"min\":-9007199254740997,\"max\":-9007199254740993}\n"},
    {"sum", false, "[18446744073709551615, 1, -2]", "{\"sum\":18446744073709551614}\n"},
    {"sum", false, "[18446744073709551615, 1]", "{\"sum\":18446744073709552000}\n"},
    {"sum,mean", false, "[9007199254740993, 0]",
     "{\"sum\":9007199254740993,\"mean\":4503599627370496}\n"},
    {"sum", false, "[9007199254740993, 0.5]", "{\"sum\":9007199254740994}\n"},
    {"min,max", false, "[\"b\", \"\", \"longer\", \"\\uffff\", \"😀\"]",
     "{\"min\":\"\",\"max\":\"\xEF\xBF\xBF\"}\n"},
    {"count,mean", false, "[1, \"2\", true]",
     "'mean' needs numbers, but got the string \"2\"\n"
     "'mean' needs numbers, but got the boolean true\n{\"count\":1,\"mean\":1}\n"},
    {"min", false, "[[1], 2, \"a\"]",
     "'min' needs numbers or strings, but got the array [1]\n"
     "'min' needs a number, like the values before it, but got the string \"a\"\n{\"min\":2}\n"},
    {"count", true, "[]", ""},
    {"count", true, "[1,1, \"1\",1, 1.0,1, null,null, 0,1, -0.0,1, true,1]",
     "{\"group\":1,\"count\":2}\n{\"group\":\"1\",\"count\":1}\n{\"group\":null,\"count\":0}\n"
     "{\"group\":0,\"count\":2}\n{\"group\":true,\"count\":1}\n"},
    {"count", true,
     "[{\"a\":1,\"b\":[2]},1, [1,\"a\"],1, {\"b\":[2],\"a\":1},1, [1,\"a\"],1, [[]],1]",
     "{\"group\":{\"a\":1,\"b\":[2]},\"count\":2}\n{\"group\":[1,\"a\"],\"count\":2}\n"
     "{\"group\":[[]],\"count\":1}\n"},
    {"max", true, "[9007199254740993,\"x\", 9007199254740992,1, 9007199254740993,2, 5,[]]",
     "'max' needs a string, like the values before it, but got the number 2\n"
     "'max' needs numbers or strings, but got the array []\n"
     "{\"group\":9007199254740993,\"max\":\"x\"}\n{\"group\":9007199254740992,\"max\":1}\n"},
    {"sum", true, "[\"a\",1e308, \"a\",1e308, \"b\",1]",
     "the sum is too large for a number, in the group \"a\"\n{\"group\":\"b\",\"sum\":1}\n"},
};

static arrexp_program *compile_data(void)
{
    arrexp_options options = {.size = sizeof options, .flags = ARREXP_WIDE_INTEGERS};
    return arrexp_compile("[\"data\"]", 8, &options);
}

START_TEST(values_give_these_rows)
{
    arrexp_program *program = compile_data();
    arrexp_context *context = arrexp_context_new();
    arrexp_value values =
        arrexp_eval_json(context, program, cases[_i].values, strlen(cases[_i].values));
    ck_assert_int_eq(values.type, ARREXP_ARRAY);
    bool grouped = cases[_i].grouped;
    arrexp_totals *totals = new_totals(cases[_i].list, grouped, 0);
    Text out = {0};
    for (size_t i = 0; i < values.length; i += 1U + grouped) {
        if (!arrexp_totals_add(totals, values.as.items[i], values.as.items[i + grouped]))
            text_printf(&out, "%s\n", arrexp_last_error()->message);
    }
    add_rows(&out, totals, context);
    ck_assert_str_eq(text_string(&out), cases[_i].rows);
    text_free(&out);
    arrexp_totals_free(totals);
    arrexp_context_free(context);
    arrexp_program_free(program);
}
END_TEST

static double random_double(int least_exponent, size_t exponents)
{
    double fraction = (double)(random_bits() >> 11 >> random_below(53));
    return ldexp(random_below(2) ? fraction : -fraction,
                 least_exponent + (int)random_below(exponents));
}

/* The processor rounds a sum of two correctly, and the other terms cancel. */
START_TEST(a_sum_is_rounded_once)
{
    for (int round = 0; round < 20000; round++) {
        int exponent = -1074 + (int)random_below(1900);
        double a = random_double(exponent, 120);
        double b = random_double(exponent, 120);
        double noise = random_double(-1074, 2045);
        const double terms[] = {noise, a, noise, -noise, b, -noise};
        arrexp_totals *totals = new_totals("sum", false, 0);
        for (size_t i = 0; i < LENGTH_OF(terms); i++)
            arrexp_totals_add(totals, arrexp_null(), arrexp_number(terms[i]));
        double sum = arrexp_totals_row(totals, 0).as.members[0].value.as.number;
        require(sum == a + b, "%a + %a gave %a", a, b, sum);
        arrexp_totals_free(totals);
    }
}
END_TEST

START_TEST(a_long_sum_carries)
{
    const double term = -0x1.fffffffffffffp+33;
    arrexp_totals *totals = new_totals("sum", false, 0);
    for (int i = 0; i < 300000; i++)
        arrexp_totals_add(totals, arrexp_null(), arrexp_number(term));
    ck_assert(arrexp_totals_row(totals, 0).as.members[0].value.as.number == term * 300000);
    arrexp_totals_free(totals);
}
END_TEST

static void expect_error(arrexp_error_kind kind, const char *words)
{
    ck_assert_int_eq(arrexp_last_error()->kind, kind);
    require(strstr(arrexp_last_error()->message, words), "%s", arrexp_last_error()->message);
}

START_TEST(a_bad_list_is_refused_and_later_calls_keep_the_error)
{
    ck_assert_ptr_null(arrexp_totals_new(&(arrexp_totals_options){.list = "sum"}));
    expect_error(ARREXP_ERROR_BUILD, "set `size`");
    ck_assert_ptr_null(new_totals(NULL, false, 0));
    expect_error(ARREXP_ERROR_BUILD, "'' is not an aggregate");
    ck_assert_ptr_null(new_totals("sum,avg", false, 0));
    expect_error(ARREXP_ERROR_BUILD, "'avg' is not an aggregate");
    ck_assert_ptr_null(new_totals("sum,min,sum", false, 0));
    ck_assert(!arrexp_totals_add(NULL, arrexp_null(), arrexp_null()));
    ck_assert_int_eq(arrexp_totals_row(NULL, 0).type, ARREXP_ERROR);
    expect_error(ARREXP_ERROR_BUILD, "'sum' is listed twice");
}
END_TEST

START_TEST(failures_and_numbers_that_are_not_finite_are_not_added)
{
    arrexp_totals *totals = new_totals("count,max", true, 0);
    ck_assert(!arrexp_totals_add(totals, arrexp_null(), arrexp_fail("no value")));
    expect_error(ARREXP_ERROR_RUNTIME, "no value");
    ck_assert(!arrexp_totals_add(totals, arrexp_fail("no group"), arrexp_null()));
    expect_error(ARREXP_ERROR_RUNTIME, "no group");
    ck_assert(!arrexp_totals_add(totals, arrexp_null(), arrexp_number(NAN)));
    expect_error(ARREXP_ERROR_RUNTIME, "'max' needs finite numbers");
    ck_assert_int_eq(arrexp_totals_row(totals, 0).type, ARREXP_MISSING);
    ck_assert(arrexp_totals_add(totals, arrexp_number(INFINITY), arrexp_number(1)));
    ck_assert(arrexp_totals_add(totals, arrexp_null(), arrexp_number(1)));
    ck_assert_int_eq(arrexp_totals_row(totals, 1).type, ARREXP_MISSING);
    arrexp_totals_free(totals);
}
END_TEST

/* Adds values that take each kind of memory, and returns whether all were added. */
static bool add_assorted(arrexp_totals *totals, bool strings)
{
    static const char text[] = "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa";
    bool added = true;
    for (uint32_t i = 0; added && i < sizeof text - 1; i++) {
        arrexp_member member = {arrexp_string("k", 1), arrexp_string(text, i / 2)};
        added =
            arrexp_totals_add(totals, i % 4 < 2 ? member.value : arrexp_object(&member, 1),
                              strings ? arrexp_string(text, i) : arrexp_number(i % 2 ? 1e30 : 1));
    }
    return added;
}

START_TEST(every_limit_on_memory_is_met_cleanly)
{
    size_t limit = 0;
    for (bool added = false; !added;) {
        arrexp_totals *totals = new_totals(_i ? "min" : ALL, true, limit += 8);
        added = add_assorted(totals, _i);
        if (!added) {
            ck_assert_int_eq(arrexp_last_error()->cause, ARREXP_CAUSE_MAX_MEMORY);
            expect_error(ARREXP_ERROR_LIMIT, "the groups pass the memory limit");
            ck_assert(!arrexp_totals_add(totals, arrexp_null(), arrexp_null()));
            ck_assert_int_eq(arrexp_totals_row(totals, 0).type, ARREXP_ERROR);
            expect_error(ARREXP_ERROR_LIMIT, "the totals are incomplete");
        }
        arrexp_totals_free(totals);
    }
    ck_assert_uint_gt(limit, 2000);
}
END_TEST

START_TEST(any_allocation_may_fail)
{
    arrexp_fail("the first error of a thread allocates its text");
    bool reached = true;
    for (size_t nth = 1; reached; nth++) {
        ptrdiff_t before = shortage_live_blocks();
        shortage_start(nth);
        arrexp_totals *totals = new_totals(ALL, _i, 0);
        bool added = add_assorted(totals, false);
        reached = shortage_stop();
        arrexp_totals_free(totals);
        require(reached ? !added && arrexp_last_error()->kind == ARREXP_ERROR_MEMORY : added,
                "allocation %zu: %s", nth, arrexp_last_error()->message);
        require(shortage_live_blocks() == before, "allocation %zu leaks", nth);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_test_for_each(tests, values_give_these_rows, cases);
    tcase_add_test(tests, a_sum_is_rounded_once);
    tcase_add_test(tests, a_long_sum_carries);
    tcase_add_test(tests, a_bad_list_is_refused_and_later_calls_keep_the_error);
    tcase_add_test(tests, failures_and_numbers_that_are_not_finite_are_not_added);
    tcase_add_loop_test(tests, every_limit_on_memory_is_met_cleanly, 0, 2);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, 2);
}
