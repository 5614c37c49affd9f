/* Each operation rounds once, to a double. The x87 unit would round twice, and so differ here. */
#include "support/suite.h"

#include <arrexp/arrexp.h>
#include <stdlib.h>

static const struct {
    const char *expression, *data, *result;
} cases[] = {
    {"\"$a\"", "{\"a\": 233.593553}", "233.593553"},
    {"[\"/\", \"$a\", \"$b\"]", "{\"a\": 233593553, \"b\": 1000000}", "233.593553"},
    {"[\"+\", \"$a\", \"$b\"]", "{\"a\": 4503599627370497, \"b\": 0.49999}", "4503599627370497"},
    /* A fused multiply and add, which aarch64 has, would give 5.551115123125783e-17. */
    {"[\"-\", [\"*\", \"$a\", \"$b\"], 1]", "{\"a\": 0.1, \"b\": 10}", "0"},
};

START_TEST(results_are_those_of_double_arithmetic)
{
    char *json = arrexp_exp(cases[_i].expression, cases[_i].data);
    ck_assert_pstr_eq(json, cases[_i].result);
    free(json);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, results_are_those_of_double_arithmetic, cases);
}
