/* The common part of every Check program. suite.c holds main(). */
#ifndef SUPPORT_SUITE_H
#define SUPPORT_SUITE_H

#include "support/text.h"

#include <check.h>
#include <string.h>

/* Each program defines this. */
void add_tests(TCase *tests);

/* Within add_tests(): ends the program so that Meson reports it as skipped. */
_Noreturn void skip_program(const char *reason);

/*
 * Like ck_assert_msg(), which is too slow for a long loop, as it writes to a file even when it
 * passes.
 */
#define require(condition, ...)        \
    do {                               \
        if (!(condition))              \
            ck_abort_msg(__VA_ARGS__); \
    } while (0)

/* Runs a test once for each item of an array, with `_i` as the index. */
#define add_test_for_each(tests, test, array) \
    tcase_add_loop_test(tests, test, 0, (int)LENGTH_OF(array))

#endif
