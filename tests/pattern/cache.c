/* A computed regex's result and steps must not depend on what earlier records left in the cache. */
#include "program/context.h"
#include "support/suite.h"
#include "support/text.h"

/* Each item of the data is a regex, of which only the first alternative can match. */
static const char expression[] = "[\"map\", [\"data\"], \"p\", [\"matches\", \"0\", \"$p\"]]";

enum {
    RECORDS = 16,
    PATTERNS = 500
};

/*
 * The records range from one regex, which stays cached, to more or larger ones than the cache
 * holds.
 */
static size_t choose(size_t record, size_t item)
{
    return (item * item / 7 + record) % (1 + record * 137 % 400);
}

static Text make_record(size_t record)
{
    Text text = {0};
    for (size_t item = 0; item < PATTERNS; item++) {
        size_t number = choose(record, item);
        text_printf(&text, "%c\"%zu|a{%zu}\"", item ? ',' : '[', number % 2,
                    number % 16 ? number : 200 * number);
    }
    text_add(&text, "]");
    return text;
}

static uint64_t steps_left(arrexp_context *context, const arrexp_program *program, size_t record)
{
    Text data = make_record(record);
    arrexp_value result = arrexp_eval_json(context, program, data.bytes, data.length);
    ck_assert_int_eq(result.type, ARREXP_ARRAY);
    ck_assert_uint_eq(result.length, PATTERNS);
    for (size_t item = 0; item < PATTERNS; item++)
        ck_assert_int_eq(result.as.items[item].as.boolean, choose(record, item) % 2 == 0);
    text_free(&data);
    return context->heap.left.steps;
}

START_TEST(a_warm_context_takes_the_steps_of_a_new_one)
{
    arrexp_program *program = arrexp_compile(expression, strlen(expression), NULL);
    arrexp_context *warm = arrexp_context_new();
    for (size_t record = 0; record < RECORDS; record++) {
        arrexp_context *fresh = arrexp_context_new();
        uint64_t expected = steps_left(fresh, program, record);
        ck_assert_uint_eq(steps_left(warm, program, record), expected);
        ck_assert_uint_eq(steps_left(warm, program, record), expected);
        arrexp_context_free(fresh);
    }
    arrexp_context_free(warm);
    arrexp_program_free(program);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_warm_context_takes_the_steps_of_a_new_one);
}
