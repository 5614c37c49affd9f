/* Numbers are read and written alike, whatever floating-point state the host has set. */
#include "api/common.h"
#include "property/random.h"

#include <fenv.h>
#include <math.h>

#if defined(__SSE2__)
#include <pmmintrin.h>
#endif

static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};

/* Flushes subnormals to zero, as linking with -Ofast does. */
static void flush_subnormals(void)
{
#if defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
#elif defined(__aarch64__) && !defined(__clang__)
    __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1U << 24);
#endif
}

static Text random_numbers(void)
{
    Text text = {0};
    text_add(&text, "[19.99, 233.593553, 5e-324, -2.5e-320, 0.0, -0, 0, 1.7976931348623157e308");
    for (int i = 0; i < 3000; i++) {
        text_printf(&text, ", %zu.%zu", random_below(1000),
                    random_below(i % 2 ? 1000 : 1000000000));
        if (i % 3 == 0)
            text_printf(&text, "%zue%d", random_below(1000000000), (int)random_below(630) - 330);
    }
    text_add(&text, "]");
    return text;
}

START_TEST(numbers_are_read_and_written_alike)
{
    Text data = random_numbers();
    const char *expression = "[\"list\", 19.99, [\"data\"], [\"map\", [\"data\"], \"n\", "
                             "[\"number-format\", \"$n\", 2]]]";
    char *wanted = arrexp_exp(expression, data.bytes);
    ck_assert_ptr_nonnull(wanted);
    ck_assert_int_eq(fesetround(modes[_i]), 0);
    flush_subnormals();
    char *got = arrexp_exp(expression, data.bytes);
    ck_assert_int_eq(fegetround(), modes[_i]);
    ck_assert_int_eq(fesetenv(FE_DFL_ENV), 0);
    ck_assert(got && strcmp(got, wanted) == 0);
    ck_assert_ptr_nonnull(strstr(got, "[19.99,[19.99,233.593553,5e-324,-2.5e-320,0,0,0,"));
    free(got);
    free(wanted);
    text_free(&data);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, numbers_are_read_and_written_alike, modes);
}
