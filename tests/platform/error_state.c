/* A thread's last error can be saved, and restored after other errors have been raised. */
#include "base/error.h"
#include "support/suite.h"

static void assert_error(arrexp_error_kind kind, const char *message, const char *pointer)
{
    ck_assert_int_eq(error_last()->kind, kind);
    ck_assert_str_eq(error_last()->message, message);
    ck_assert_str_eq(error_last()->pointer, pointer);
}

START_TEST(a_saved_error_comes_back_whole)
{
    error_set(ARREXP_ERROR_LIMIT, "outer");
    error_set_pointer("/1");
    error_set_position((Position){.offset = 7, .line = 2, .column = 3}, true);
    const char *message = error_last()->message;

    ErrorState outer = error_save();
    assert_error(ARREXP_ERROR_LIMIT, "outer", "/1");
    error_append(" and more");
    error_set_pointer("/2");
    ErrorState middle = error_save();
    error_set(ARREXP_ERROR_DATA, "inner");
    assert_error(ARREXP_ERROR_DATA, "inner", "");
    error_restore(&middle);
    assert_error(ARREXP_ERROR_LIMIT, "outer and more", "/2");
    error_begin(ARREXP_ERROR_RUNTIME);
    ck_assert_str_eq(message, "outer");
    error_restore(&outer);

    assert_error(ARREXP_ERROR_LIMIT, "outer", "/1");
    ck_assert_uint_eq(error_last()->offset, 7);
    ck_assert(error_last()->in_data);
}

START_TEST(no_error_comes_back_as_no_error)
{
    ErrorState saved = error_save();
    error_set(ARREXP_ERROR_DATA, "inner");
    error_restore(&saved);
    assert_error(ARREXP_ERROR_NONE, "", "");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, no_error_comes_back_as_no_error);
    tcase_add_test(tests, a_saved_error_comes_back_whole);
}
