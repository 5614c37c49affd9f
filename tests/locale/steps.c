/*
 * The steps charged for a number format must not depend on which formatters earlier records left in
 * the cache.
 */
#include "program/context.h"
#include "support/suite.h"
#include "support/text.h"

/* Each item of the data picks a format of its own. */
static const char expression[] =
    "[\"map\", [\"data\"], \"n\", [\"number-format\", 1, {\"locale\": \"de\", "
    "\"max-fraction-digits\": \"$n\"}]]";

enum {
    RECORDS = 12,
    LONGEST_RECORD = 300
};

/* The records range from a few formats, which all stay cached, to more than the cache holds. */
static Text record(size_t index)
{
    size_t formats = 1 + index * 37 % 100;
    Text text = {0};
    for (size_t i = 0; i < LONGEST_RECORD; i++)
        text_printf(&text, "%c%zu", i ? ',' : '[', (i * i / 7 + index) % formats);
    text_add(&text, "]");
    return text;
}

static uint64_t steps_left(arrexp_context *context, const arrexp_program *program, const Text *data)
{
    arrexp_value result = arrexp_eval_json(context, program, data->bytes, data->length);
    ck_assert_int_eq(result.type, ARREXP_ARRAY);
    return context->heap.left.steps;
}

START_TEST(a_warm_context_takes_the_steps_of_a_new_one)
{
    arrexp_program *program = arrexp_compile(expression, strlen(expression), NULL);
    arrexp_context *warm = arrexp_context_new();
    for (size_t i = 0; i < RECORDS; i++) {
        Text data = record(i);
        arrexp_context *fresh = arrexp_context_new();
        uint64_t expected = steps_left(fresh, program, &data);
        ck_assert_uint_eq(steps_left(warm, program, &data), expected);
        ck_assert_uint_eq(steps_left(warm, program, &data), expected);
        arrexp_context_free(fresh);
        text_free(&data);
    }
    arrexp_context_free(warm);
    arrexp_program_free(program);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_warm_context_takes_the_steps_of_a_new_one);
}
