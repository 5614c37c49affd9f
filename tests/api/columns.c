/* Tests evaluation over columns through the public header. */
#include "api/common.h"

#include <arrexp/columns.h>
#include <math.h>

static Text taken;
static size_t most_runs;

/* Records each run of results: the number of its first row, and then the results. */
static bool take(size_t first, size_t count, const arrexp_column *results, void *user)
{
    ck_assert_ptr_eq(user, &taken);
    text_printf(&taken, "%s%zu:", taken.length ? " " : "", first);
    for (size_t row = 0; row < count; row++)
        text_printf(&taken, " %s", shown(arrexp_column_at(results, row)));
    return --most_runs > 0;
}

static bool evaluate(const arrexp_column *columns, size_t count, size_t rows)
{
    return arrexp_eval_columns(context, program, columns, count, rows, take, &taken);
}

static void start_taking(void)
{
    text_add(&taken, "");
    most_runs = SIZE_MAX;
}

static void stop_taking(void)
{
    text_free(&taken);
}

START_TEST(reads_arrow_buffers)
{
    ck_assert(compile("[\"if\", \"$on\", [\"coalesce\", \"$n\", -1], \"$name\"]", NULL));
    arrexp_column columns[] = {
        {.type = ARREXP_BOOLEAN, .data = (uint8_t[]){0x16}, .offset = 1},
        {.type = ARREXP_NUMBER, .data = (double[]){1, 2, 3, 4}, .validity = (uint8_t[]){0x0D}},
        {.type = ARREXP_STRING, .data = "abbccc", .offsets = (int32_t[]){0, 1, 3, 6, 6}},
    };
    ck_assert(evaluate(columns, 3, 4));
    ck_assert_str_eq(taken.bytes, "0: 1 -1 \"ccc\" 4");
}

static const arrexp_column divisors = {.type = ARREXP_NUMBER,
                                       .data = (const double[]){1, 2, 0, 4, (double)NAN}};

START_TEST(a_failing_row_comes_alone_with_its_index)
{
    ck_assert(compile("[\"/\", 1, \"$n\"]", NULL));
    ck_assert(evaluate(&divisors, 1, 5));
    ck_assert_str_eq(taken.bytes, "0: 1 0.5 2: '/' divides by zero 3: 0.25 "
                                  "4: '$n' meets a number that is not finite");
}

START_TEST(an_untaken_branch_does_not_fail)
{
    ck_assert(compile("[\"if\", \"$n\", [\"/\", 1, \"$n\"], null]", NULL));
    ck_assert(evaluate(&divisors, 1, 4));
    ck_assert_str_eq(taken.bytes, "0: 1 0.5 null 0.25");
}

START_TEST(a_lenient_program_takes_nan)
{
    ck_assert(compile("[\"<\", \"$n\", 3]", OPTIONS(.flags = ARREXP_LENIENT)));
    ck_assert(evaluate(&divisors, 1, 5));
    ck_assert_str_eq(taken.bytes, "0: true true true false 4: false");
}

START_TEST(the_host_can_stop)
{
    ck_assert(compile("[\"/\", 1, \"$n\"]", NULL));
    most_runs = 1;
    ck_assert(!evaluate(&divisors, 1, 5));
    ck_assert_str_eq(taken.bytes, "0: 1 0.5");
}

START_TEST(no_rows_need_no_buffers)
{
    ck_assert(compile("\"$n\"", NULL));
    ck_assert(evaluate(&(arrexp_column){.type = ARREXP_STRING}, 1, 0));
    ck_assert_str_eq(taken.bytes, "");
}

START_TEST(empty_strings_need_no_bytes)
{
    ck_assert(
        compile("[\"if\", [\"==\", \"$s\", \"\"], [\"concat\", \"$s\", \"$n\"], \"$s\"]", NULL));
    arrexp_column columns[] = {
        {.type = ARREXP_STRING, .offsets = (int32_t[]){0, 0, 0, 1}, .validity = (uint8_t[]){0x5}},
        divisors,
    };
    ck_assert(evaluate(columns, 2, 2));
    ck_assert_str_eq(taken.bytes, "0: \"1\" 1: null");
    assert_error(!evaluate(columns, 2, 3), ARREXP_ERROR_DATA, "index 0 has no `data`");
}

START_TEST(misuse_is_an_error)
{
    ck_assert(compile("\"$n\"", NULL));
    assert_error(!evaluate(NULL, 1, 1), ARREXP_ERROR_DATA, "reads 1 columns, but was given 0");
    assert_error(!evaluate(&(arrexp_column){.type = ARREXP_NUMBER}, 1, 1), ARREXP_ERROR_DATA,
                 "index 0 has no `data`");
    assert_error(!evaluate(&(arrexp_column){.type = ARREXP_STRING, .data = ""}, 1, 1),
                 ARREXP_ERROR_DATA, "no `offsets`");
    assert_error(!evaluate(&(arrexp_column){.type = ARREXP_ARRAY, .data = ""}, 1, 1),
                 ARREXP_ERROR_DATA, "only `values`");
    assert_error(!arrexp_eval_columns(context, program, &divisors, 1, 1, NULL, NULL),
                 ARREXP_ERROR_BUILD, "needs a function");
    ck_assert(compile("", OPTIONS(.syntax = ARREXP_DALA)));
    assert_error(!evaluate(NULL, 0, 1), ARREXP_ERROR_BUILD, "no formula");
    ck_assert(!compile("[", NULL));
    assert_error(!evaluate(NULL, 0, 1), ARREXP_ERROR_PARSE, "");
    program = arrexp_compile_rules(NULL, 0, NULL);
    assert_error(!evaluate(NULL, 0, 1), ARREXP_ERROR_BUILD, "rule set");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_checked_fixture(tests, start_taking, stop_taking);
    tcase_add_test(tests, reads_arrow_buffers);
    tcase_add_test(tests, a_failing_row_comes_alone_with_its_index);
    tcase_add_test(tests, an_untaken_branch_does_not_fail);
    tcase_add_test(tests, a_lenient_program_takes_nan);
    tcase_add_test(tests, the_host_can_stop);
    tcase_add_test(tests, no_rows_need_no_buffers);
    tcase_add_test(tests, empty_strings_need_no_bytes);
    tcase_add_test(tests, misuse_is_an_error);
}
