#include "support/suite.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

/* Meson reports a test that exits with this status as skipped. */
enum {
    EXIT_SKIPPED = 77
};

void skip_program(const char *reason)
{
    (void)fprintf(stderr, "skipped: %s\n", reason);
    exit(EXIT_SKIPPED);
}

int main(void)
{
    TCase *tests = tcase_create(program_invocation_short_name);
    tcase_set_timeout(tests, 0); /* Meson has its own, which --timeout-multiplier scales */
    add_tests(tests);
    Suite *suite = suite_create("arrexp");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
