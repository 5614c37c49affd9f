/* A program links with the static archive, and can use names that the library uses inside. */
#include "support/suite.h"

#include <arrexp/arrexp.h>
#include <stdlib.h>

int error_set = 1;
int arena_grow = 2;

START_TEST(the_library_keeps_to_its_own_names)
{
    char *json = arrexp_exp("[\"upcase\", \"$a\"]", "{\"a\": \"é\"}");
    ck_assert_pstr_eq(json, "\"É\"");
    free(json);
    ck_assert_ptr_null(arrexp_exp("[\"error\", \"as asked\"]", "{}"));
    ck_assert_str_eq(arrexp_last_error()->message, "as asked");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_library_keeps_to_its_own_names);
}
