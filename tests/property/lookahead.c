/* Reading ahead in a stream changes nothing that the host can see. */
#include "support/lookahead.h"
#include "property/random.h"
#include "support/scanners.h"
#include "support/shortage.h"
#include "support/suite.h"

#include <fenv.h>
#include <stdlib.h>

static void add_digits(Text *out, size_t count)
{
    while (count-- > 0)
        text_append(out, &"0123456789"[random_below(10)], 1);
}

/* Most end near the eighth byte, which is as far as the quick readers look. */
static void add_number(Text *out)
{
    text_add(out, random_below(3) ? "" : "-");
    text_printf(out, "%zu", random_below(10));
    if (out->bytes[out->length - 1] != '0')
        add_digits(out, random_below(random_below(10) ? 8 : 20));
    if (random_below(2)) {
        text_add(out, ".");
        add_digits(out, 1 + random_below(6));
    }
    if (!random_below(10))
        text_printf(out, random_below(2) ? "e%zu" : "E-%zu", random_below(400));
}

static const int rounding_modes[] = {FE_TONEAREST, FE_DOWNWARD, FE_UPWARD};

START_TEST(numbers_are_read_alike)
{
    static const char *const tails[] = {"}", ",\"e\":1.5}", " }"};
    Text text = {0};
    for (int i = 0; i < 20000; i++) {
        text_add(&text, "{\"n\":");
        add_number(&text);
        text_printf(&text, "%s\n", PICK(tails));
    }
    ck_assert_int_eq(fesetround(rounding_modes[_i]), 0);
    double share =
        lookahead_compare(&(StreamTrial){.path = scanners_path(0), .select = "\"$n\""}, &text);
    ck_assert_int_eq(fesetround(FE_TONEAREST), 0);
    ck_assert_double_gt(share, 0.8);
    text_free(&text);
}

/* A few records fail, warn, print, or have a value or a layout that is unusual. */
static Text mixed_records(size_t count, const char *open, const char *between, const char *close)
{
    static const char *const unusual[] = {"{\"a\":{\"n\":\"7\"},\"s\":\"x\"}",
                                          "{\"a\":{\"n\":99},\"s\":\"\\u00e9\"}",
                                          "{\"a\":{\"n\":1},\"s\":\"\\ud83d\"}",
                                          "{\"a\":{\"n\":NaN},\"s\":\"\xFF\"}",
                                          "{\"a\":{\"n\":1},\"a\":{},\"s\":null}",
                                          "{\"\\u0061\":{\"n\":60},\"s\":[1]}",
                                          " {\"a\":{\"n\":2},\"s\":\"x\"} \r",
                                          "{\"a\":{\"n\":01},\"s\":\"x\"}",
                                          "{\"a\":{\"n\":2},\"s\":\"x\"} 3",
                                          "[1]",
                                          "7"};
    Text text = text_of(open, strlen(open));
    for (size_t i = 0; i < count; i++) {
        text_add(&text, i ? between : "");
        text_add(&text, random_below(200) ? "" : "\n");
        if (random_below(100))
            text_printf(&text, "{\"a\":{\"n\":%zu},\"s\":\"%.*s\"}", random_below(100),
                        (int)random_below(30), "a string of up to thirty bytes");
        else
            text_add(&text, PICK(unusual));
    }
    text_add(&text, close);
    return text;
}

static const char choice[] = "[\"if\", [\">\", \"$a.n\", 95], [\"println\", \"$s\"],"
                             " [\"<\", \"$a.n\", 50], [\"get\", \"s\"], \"$a.n\"]";

static const StreamTrial trials[] = {
    {.select = choice},
    {.select = choice, .options.flags = ARREXP_LOOSE_DATA},
    {.select = choice, .options.flags = ARREXP_LENIENT},
    {.select = choice, .options.max_memory = 1},
    {.select = choice, .piece = 5000},
    {.select = choice, .most = 1000},
    {.select = choice, .where = "[\">\", \"$a.n\", 80]"},
    {.select = choice, .framing = ARREXP_SEQUENCE},
    {.select = choice, .framing = ARREXP_ELEMENTS},
    {.select = choice, .framing = ARREXP_ELEMENTS, .most = 1000},
    {.select = choice, .threads = 3},
};

START_TEST(unusual_records_keep_their_place)
{
    StreamTrial trial = trials[_i];
    trial.path = scanners_path(0);
    size_t count = trial.threads ? 60000 : 5000;
    Text text = trial.framing == ARREXP_ELEMENTS ? mixed_records(count, "[", ",", "]")
                                                 : mixed_records(count, "", "\n", "");
    ck_assert_double_gt(lookahead_compare(&trial, &text), 0.5);
    text_free(&text);
}

static const struct {
    const char *select, *where, *usual, *odd;
} warnings[] = {
    {"[\"coalesce\", \"$n\", 0]", NULL, "{\"n\":1}\n", "[1]\n"},
    {"[\"==\", \"$n\", 7]", NULL, "{\"n\":\"x\"}\n", "{\"n\":\"7\"}\n"},
    {"\"$n\"", "[\"==\", \"$n\", 7]", "{\"n\":\"x\"}\n", "{\"n\":\"7\"}\n"},
    {"[\"<\", \"$n\", \"10\"]", NULL, "{\"n\":\"x\"}\n", "{\"n\":\"9\"}\n"},
    {"[\"+\", \"$n\", 1]", NULL, "{\"n\":1}\n", "{\"n\":9007199254740994}\n"},
};

/* No fault is near the odd record, so it is found and is a row of a block like the others. */
START_TEST(a_lone_record_earns_its_warning)
{
    Text text = text_nested(warnings[_i].usual, warnings[_i].odd, warnings[_i].usual, 500);
    StreamTrial trial = {
        .path = scanners_path(0), .select = warnings[_i].select, .where = warnings[_i].where};
    lookahead_compare(&trial, &text);
    text_free(&text);
}

/* A block is charged for its longest string, so near the limit it must defer every row. */
START_TEST(the_step_limit_falls_in_the_same_place)
{
    Text text = mixed_records(600, "", "\n", "\n");
    StreamTrial trial = {.path = scanners_path(0), .select = choice};
    size_t helped = 0;
    for (trial.options.max_steps = 1; trial.options.max_steps < 100; trial.options.max_steps++)
        helped += lookahead_compare(&trial, &text) > 0;
    ck_assert(helped > 0 && helped < 90);
    text_free(&text);
}

/* Past the most fields that a row holds, the stream no longer reads ahead. */
START_TEST(any_number_of_fields_is_read)
{
    Text select = text_of("[\"+\"", 4);
    Text line = text_of("{\"k\":0", 6);
    for (size_t fields = 2; fields < 70; fields++) {
        text_printf(&select, ",\"$k%zu\"]", fields);
        text_printf(&line, ",\"k%zu\":%zu}\n", fields, fields);
        Text text = text_nested(line.bytes, "", "", 600);
        double share = lookahead_compare(
            &(StreamTrial){.path = scanners_path(0), .select = select.bytes}, &text);
        ck_assert(fields <= 64 ? share > 0.5 : share == 0);
        text_free(&text);
        select.length -= strlen("]");
        line.length -= strlen("}\n");
    }
    text_free(&select);
    text_free(&line);
}

static bool count_value(const arrexp_result *result, void *user)
{
    *(size_t *)user += result->value.type == ARREXP_NUMBER;
    return true;
}

/* Reading ahead is optional, so at least its own allocations must fail without a loss. */
START_TEST(a_stream_goes_on_without_memory_to_read_ahead)
{
    const size_t count = 1000;
    Text text = text_nested("{\"n\":1}\n", "", "", count);
    arrexp_program *program = arrexp_compile("\"$n\"", 4, NULL);
    size_t survived = 0;
    bool reached = true;
    for (size_t failing = 1; reached; failing++) {
        size_t values = 0;
        shortage_start(failing);
        arrexp_stream *stream = arrexp_stream_new(
            program, &(arrexp_stream_options){.size = sizeof(arrexp_stream_options),
                                              .on_result = count_value,
                                              .user = &values});
        arrexp_stream_feed(stream, text.bytes, text.length);
        arrexp_stream_free(stream);
        reached = shortage_stop();
        ck_assert(values == count || (reached && arrexp_last_error()->kind == ARREXP_ERROR_MEMORY));
        survived += reached && values == count;
    }
    ck_assert_uint_ge(survived, 2);
    arrexp_program_free(program);
    text_free(&text);
}

void add_tests(TCase *tests)
{
    const char *path = getenv("TEST_VARIANT");
    if (path && !scanners_choose(path))
        skip_program("this processor cannot run that scanner");
    add_test_for_each(tests, numbers_are_read_alike, rounding_modes);
    add_test_for_each(tests, unusual_records_keep_their_place, trials);
    add_test_for_each(tests, a_lone_record_earns_its_warning, warnings);
    tcase_add_test(tests, the_step_limit_falls_in_the_same_place);
    tcase_add_test(tests, any_number_of_fields_is_read);
    tcase_add_test(tests, a_stream_goes_on_without_memory_to_read_ahead);
}
