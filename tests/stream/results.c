/* Streams as most hosts use them, with one callback that gets the results in order. */
#include "support/suite.h"

#include <arrexp/stream.h>
#include <inttypes.h>
#include <stdlib.h>

enum {
    MANY = 60000 /* records in about 3 MB, which is well past the size at which threads start */
};

static const size_t thread_counts[] = {0, 2, 5};

/* The host writes "record.index value" for each result, with the place of an error as its value. */
typedef struct {
    Text lines;
    size_t count;
    size_t most; /* results before it ends the stream; 0 for no limit */
} Host;

static bool note_result(const arrexp_result *result, void *user)
{
    Host *host = user;
    text_printf(&host->lines, "%" PRIu64 ".%zu ", result->record, result->index);
    const char *json = arrexp_to_json(arrexp_worker_context(result->worker), result->value, NULL);
    if (json)
        text_printf(&host->lines, "%s\n", json);
    else
        text_printf(&host->lines, "error %d at %" PRIu64 "\n", arrexp_last_error()->kind,
                    arrexp_worker_place(result->worker, result->text).line);
    return ++host->count != host->most;
}

static bool note_print(const char *text, size_t length, void *user)
{
    Host *host = user;
    text_append(&host->lines, text, length);
    return true;
}

static arrexp_program *compile(const char *source, arrexp_syntax syntax, Host *host)
{
    arrexp_options options = {.size = sizeof options,
                              .syntax = syntax,
                              .flags = ARREXP_RAW_RESULTS,
                              .print = note_print,
                              .user = host};
    return arrexp_compile(source, strlen(source), &options);
}

/* Runs a stream, checks what its host wrote, and frees the program and the texts. */
static void expect_run(arrexp_program *program, arrexp_stream_options options, Text *text,
                       Text *expected)
{
    Host *host = options.user;
    options.size = sizeof options;
    options.on_result = note_result;
    arrexp_stream *stream = arrexp_stream_new(program, &options);
    arrexp_stream_feed(stream, text->bytes, text->length);
    ck_assert_int_eq(arrexp_stream_finish(stream),
                     host->most ? ARREXP_STREAM_STOPPED : ARREXP_STREAM_OK);
    require(text_equal(&host->lines, expected), "got %zu bytes, not %zu: %.200s",
            host->lines.length, expected->length, text_string(&host->lines));
    arrexp_stream_free(stream);
    arrexp_program_free(program);
    text_free(&host->lines);
    text_free(text);
    text_free(expected);
}

static void add_record(Text *text, size_t number)
{
    text_printf(text, "{\"n\": %zu, \"s\": \"text\\n%zu\", \"list\": [ %zu, {} ]}\n", number,
                number, number);
}

START_TEST(values_of_every_type_and_errors_arrive_in_order)
{
    Text text = {0};
    Text expected = {0};
    for (size_t i = 0; i < MANY; i++) {
        bool bad = i % 9973 == 9000;
        if (bad) {
            text_add(&text, "\n{\n");
            text_printf(&expected, "%zu.0 error %d at %zu\n", i, ARREXP_ERROR_DATA,
                        i + 1 + i / 9973);
            continue;
        }
        add_record(&text, i);
        text_printf(&expected, "%zu.0 {\"a\":[%zu,\"text\\n%zu\",\"\",[]],\"b\":[%zu,{}]}\n", i, i,
                    i, i);
    }
    Host host = {0};
    const char *source =
        "[\"dict\", \"a\", [\"list\", \"$n\", \"$s\", \"\", [\"list\"]], \"b\", \"$list\"]";
    expect_run(compile(source, ARREXP_JSON, &host),
               (arrexp_stream_options){.threads = thread_counts[_i], .user = &host}, &text,
               &expected);
}
END_TEST

START_TEST(a_scalar_that_runs_up_to_an_rs_or_the_end_fails)
{
    Text text = {0};
    Text expected = {0};
    text_add(&text, "\036123\036456\n\036true");
    text_printf(&expected, "0.0 error %d at 0\n1.0 456\n2.0 error %d at 1\n", ARREXP_ERROR_DATA,
                ARREXP_ERROR_DATA);
    Host host = {0};
    expect_run(compile("[\"data\"]", ARREXP_JSON, &host),
               (arrexp_stream_options){.framing = ARREXP_SEQUENCE, .user = &host}, &text,
               &expected);
}
END_TEST

START_TEST(results_too_large_to_hold_arrive_in_order)
{
    Text text = {0};
    Text expected = {0};
    for (size_t i = 0; i < 40; i++) {
        text_printf(&text, "{\"width\": %zu}", 400000 + i);
        text_repeat(&text, " ", i < 10 ? 120000 : 30000);
        text_add(&text, "\n");
        text_printf(&expected, "%zu.0 \"", i);
        text_repeat(&expected, " ", 400000 + i);
        text_add(&expected, "\"\n");
    }
    Host host = {0};
    expect_run(compile("[\"pad-start\", \"\", \"$width\"]", ARREXP_JSON, &host),
               (arrexp_stream_options){.threads = thread_counts[_i], .user = &host}, &text,
               &expected);
}
END_TEST

START_TEST(no_result_follows_the_one_that_ends_the_stream)
{
    Text text = {0};
    Text expected = {0};
    Host host = {.most = MANY * 3 / 2 + 1};
    for (size_t i = 0; i < MANY; i++)
        add_record(&text, i);
    for (size_t i = 0; i < host.most; i++)
        text_printf(&expected, "%zu.%zu %zu\n", i / 2, i % 2, i % 2 ? 7 : i / 2);
    expect_run(compile("$n 7", ARREXP_DALA, &host),
               (arrexp_stream_options){.threads = thread_counts[_i], .user = &host}, &text,
               &expected);
}
END_TEST

START_TEST(printing_keeps_its_order_among_the_results)
{
    Text text = {0};
    Text expected = {0};
    for (size_t i = 0; i < MANY; i++) {
        add_record(&text, i);
        text_printf(&expected, "%zu\n%zu.0 null\n", i, i);
    }
    Host host = {0};
    expect_run(compile("[\"println\", \"$n\"]", ARREXP_JSON, &host),
               (arrexp_stream_options){.threads = thread_counts[_i], .user = &host}, &text,
               &expected);
}
END_TEST

START_TEST(a_rule_set_gives_its_matches_and_failures)
{
    const arrexp_rule rules[] = {{"one", "$n = 1", 6}, {"big", "$n > 0", 6}, {"n", "$n", 2}};
    arrexp_options options = {.size = sizeof options, .syntax = ARREXP_DALA};
    Text text = {0};
    Text expected = {0};
    text_add(&text, "[{\"n\": 0}, {\"n\": 1}\n,{\"n\": null}, {]}]");
    text_printf(&expected, "1.0 true\n1.1 true\n1.2 1\n2.1 error %d at 1\n3.0 error %d at 1\n",
                ARREXP_ERROR_RUNTIME, ARREXP_ERROR_DATA);
    Host host = {.most = 5};
    expect_run(arrexp_compile_rules(rules, LENGTH_OF(rules), &options),
               (arrexp_stream_options){.framing = ARREXP_ELEMENTS, .user = &host}, &text,
               &expected);
}
END_TEST

static void *open_worker(arrexp_worker *worker, void *user)
{
    (void)user;
    return worker;
}

/* Sends every thousandth value as its JSON text, which the context holds. */
static unsigned send_some(void *worker, const char *text, size_t length, arrexp_value value)
{
    (void)text;
    (void)length;
    size_t size;
    const char *json = arrexp_to_json(arrexp_worker_context(worker), value, &size);
    if (json && (size_t)value.as.number % 7000 == 0)
        arrexp_worker_await_turn(worker);
    if (json && (size_t)value.as.number % 1000 == 0)
        arrexp_worker_send(worker, arrexp_string(json, (uint32_t)size));
    return ARREXP_GO_ON;
}

START_TEST(take_chooses_what_is_sent)
{
    Text text = {0};
    Text expected = {0};
    for (size_t i = 0; i < MANY; i++) {
        add_record(&text, i);
        if (i % 1000 == 0)
            text_printf(&expected, "%zu.0 \"%zu\"\n", i, i);
    }
    Host host = {0};
    arrexp_stream_options options = {
        .threads = thread_counts[_i], .user = &host, .open_worker = open_worker, .take = send_some};
    expect_run(compile("$n", ARREXP_DALA, &host), options, &text, &expected);
}
END_TEST

static void collect(void *state, void *share)
{
    *(void **)share = state;
}

static bool merge(void *share, uint64_t records, void *user)
{
    return share && records && user;
}

static const struct {
    arrexp_stream_options options;
    const char *problem;
} refusals[] = {
    {{.on_result = note_result}, "set `size`"},
    {{.size = sizeof(arrexp_stream_options)}, "set `on_result`"},
    {{.size = sizeof(arrexp_stream_options), .on_result = note_result, .framing = 99},
     "unknown framing"},
    {{.size = sizeof(arrexp_stream_options), .take = send_some}, "`open_worker` go together"},
    {{.size = sizeof(arrexp_stream_options), .on_result = note_result, .merge = merge},
     "`merge` go together"},
    {{.size = sizeof(arrexp_stream_options),
      .on_result = note_result,
      .collect = collect,
      .merge = merge},
     "need `take`"},
};

static void expect_build_error(const char *words)
{
    ck_assert_int_eq(arrexp_last_error()->kind, ARREXP_ERROR_BUILD);
    require(strstr(arrexp_last_error()->message, words), "%s", arrexp_last_error()->message);
}

START_TEST(bad_options_are_refused_and_later_calls_keep_the_error)
{
    arrexp_program *program = arrexp_compile("1", 1, NULL);
    arrexp_stream *stream = arrexp_stream_new(program, &refusals[_i].options);
    ck_assert_ptr_null(stream);
    ck_assert_int_eq(arrexp_stream_feed(stream, "1\n", 2), ARREXP_STREAM_FAILED);
    ck_assert_int_eq(arrexp_stream_read(stream, NULL), ARREXP_STREAM_FAILED);
    ck_assert_int_eq(arrexp_stream_finish(stream), ARREXP_STREAM_FAILED);
    size_t length;
    ck_assert_str_eq(arrexp_stream_failed_text(stream, &length, &(arrexp_place){0}), "");
    ck_assert_ptr_null(arrexp_stream_new(NULL, NULL));
    expect_build_error(refusals[_i].problem);
    arrexp_stream_free(stream);
    arrexp_program_free(program);
}
END_TEST

START_TEST(options_of_a_later_release_work_unless_a_new_field_is_set)
{
    arrexp_program *program = arrexp_compile("1", 1, NULL);
    struct {
        arrexp_stream_options known;
        size_t unknown;
    } later = {{.size = sizeof later, .on_result = note_result}, 0};
    arrexp_stream *stream = arrexp_stream_new(program, &later.known);
    ck_assert_ptr_nonnull(stream);
    later.unknown = 1;
    ck_assert_ptr_null(arrexp_stream_new(program, &later.known));
    expect_build_error("this release does not have");
    ck_assert_ptr_null(arrexp_stream_new(program, NULL));
    expect_build_error("the options are required");
    arrexp_stream_free(stream);
    arrexp_program_free(program);
}
END_TEST

START_TEST(misuse_of_a_stream_is_an_error)
{
    Host host = {0};
    arrexp_program *program = arrexp_compile("1", 1, NULL);
    arrexp_stream *stream =
        arrexp_stream_new(program, &(arrexp_stream_options){.size = sizeof(arrexp_stream_options),
                                                            .on_result = note_result,
                                                            .user = &host});
    ck_assert_int_eq(arrexp_stream_read(stream, &(arrexp_source){0}), ARREXP_STREAM_FAILED);
    expect_build_error("set `read`");
    ck_assert_int_eq(arrexp_stream_feed(stream, NULL, 0), ARREXP_STREAM_OK);
    ck_assert_int_eq(arrexp_stream_feed(stream, "{}", 2), ARREXP_STREAM_OK);
    ck_assert_int_eq(arrexp_stream_finish(stream), ARREXP_STREAM_OK);
    ck_assert_int_eq(arrexp_stream_finish(stream), ARREXP_STREAM_OK);
    ck_assert_int_eq(arrexp_stream_feed(stream, "{}\n", 3), ARREXP_STREAM_FAILED);
    expect_build_error("the stream is finished");
    ck_assert_str_eq(text_string(&host.lines), "0.0 1\n");
    text_free(&host.lines);
    arrexp_stream_free(stream);
    arrexp_program_free(program);
}
END_TEST

void add_tests(TCase *tests)
{
    add_test_for_each(tests, values_of_every_type_and_errors_arrive_in_order, thread_counts);
    add_test_for_each(tests, results_too_large_to_hold_arrive_in_order, thread_counts);
    add_test_for_each(tests, no_result_follows_the_one_that_ends_the_stream, thread_counts);
    add_test_for_each(tests, printing_keeps_its_order_among_the_results, thread_counts);
    tcase_add_test(tests, a_scalar_that_runs_up_to_an_rs_or_the_end_fails);
    tcase_add_test(tests, a_rule_set_gives_its_matches_and_failures);
    add_test_for_each(tests, take_chooses_what_is_sent, thread_counts);
    add_test_for_each(tests, bad_options_are_refused_and_later_calls_keep_the_error, refusals);
    tcase_add_test(tests, options_of_a_later_release_work_unless_a_new_field_is_set);
    tcase_add_test(tests, misuse_of_a_stream_is_an_error);
}
