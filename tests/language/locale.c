/* Runs every fixture in Turkish, a locale that writes 0,5 and whose capital of i is not I. */
#include "support/judge.h"
#include "support/suite.h"

#include <locale.h>
#include <stdlib.h>

START_TEST(fixtures_pass_in_turkish)
{
    ck_assert_msg(setlocale(LC_ALL, "tr_TR.UTF-8"), "LOCPATH must lead to the locale");
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    ck_assert_uint_eq(judge_file((size_t)_i, judge_all_ways), 0);
    ck_assert_str_eq(localeconv()->decimal_point, ",");
}

void add_tests(TCase *tests)
{
#ifndef __GLIBC__
    exit(77); /* Meson's SKIP: the locale is in glibc's format, and musl has no decimal comma */
#endif
    tcase_add_loop_test(tests, fixtures_pass_in_turkish, 0, (int)fixture_file_count());
}
