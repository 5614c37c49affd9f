/* Queries: their results, rows and errors, for single records and on any number of threads. */
#include "query/host.h"
#include "support/suite.h"

#include <stdlib.h>

enum {
    MANY = 60000 /* records in over 2 MB, which is well past the size at which threads start */
};

#define N CLAUSE("\"$n\"")
#define K CLAUSE("\"$k\"")

static const arrexp_stream_options one_thread = {0};

static void expect_lines(Host *host, arrexp_query *query, const char *lines)
{
    host_write_rows(host, query);
    ck_assert_str_eq(text_string(&host->lines), lines);
    arrexp_query_free(query);
    host_free(host);
}

static void expect_refusal(const void *made, const char *words)
{
    ck_assert_ptr_null(made);
    ck_assert_int_eq(arrexp_last_error()->kind, ARREXP_ERROR_BUILD);
    require(strstr(arrexp_last_error()->message, words), "%s", arrexp_last_error()->message);
}

START_TEST(a_stream_and_single_records_give_these_lines)
{
    const Example *example = &examples[_i / 2];
    Host host = {0};
    arrexp_query *query = host_query(&host, example->options, example->syntax);
    ck_assert_int_eq(_i % 2 ? host_stream(&host, query, one_thread, example_records)
                            : host_run_lines(&host, query, example_records),
                     ARREXP_STREAM_OK);
    ck_assert_uint_eq(arrexp_query_count(query), example->truthy);
    expect_lines(&host, query, example->lines);
}
END_TEST

/* ---- Threads ------------------------------------------------------------------------------- */

static Text many_records(void)
{
    Text text = {0};
    for (size_t i = 0; i < MANY; i++) {
        if (i % 9973 == 9972)
            text_add(&text, example_records);
        text_printf(&text, "{\"n\":%zu,\"k\":\"%c\",\"list\":[%zu],\"pad\":\"........\"}\n", i % 7,
                    (int)('a' + i % 5), i % 3);
    }
    return text;
}

/* The lines, rows and count of an example over a text. */
static Text answer(const Example *example, const Text *text, size_t threads, size_t most)
{
    Host host = {.most = most};
    arrexp_query *query = host_query(&host, example->options, example->syntax);
    ck_assert_int_eq(
        host_stream(&host, query, (arrexp_stream_options){.threads = threads}, text->bytes),
        most ? ARREXP_STREAM_STOPPED : ARREXP_STREAM_OK);
    /* A batch is counted whole, so a stopped stream's count depends on where the batches end. */
    if (!most)
        text_printf(&host.lines, "%llu\n", (unsigned long long)arrexp_query_count(query));
    if (!most || example->options.output == ARREXP_QUERY_TOTALS)
        host_write_rows(&host, query);
    arrexp_query_free(query);
    arrexp_context_free(host.context);
    return host.lines;
}

START_TEST(the_answer_is_the_same_on_any_number_of_threads)
{
    Text text = many_records();
    for (size_t most = 0; most <= 5; most += 5) {
        Text alone = answer(&examples[_i], &text, 1, most);
        for (size_t threads = 2; threads <= 5; threads += 3) {
            Text shared = answer(&examples[_i], &text, threads, most);
            require(text_equal(&alone, &shared), "%zu threads gave %zu bytes, not %zu", threads,
                    shared.length, alone.length);
            text_free(&shared);
        }
        text_free(&alone);
    }
    text_free(&text);
}
END_TEST

/* With these callbacks, a host adds up the results on each thread, and merges the sums. */

static void *open_adder(arrexp_worker *worker, void *user)
{
    (void)worker;
    (void)user;
    return memset(allocate(1, sizeof(double)), 0, sizeof(double));
}

static unsigned add_result(void *state, const char *text, size_t length, arrexp_value value)
{
    (void)text;
    (void)length;
    *(double *)state += value.type == ARREXP_NUMBER ? value.as.number : 0;
    return ARREXP_GO_ON;
}

static void collect_sum(void *state, void *share)
{
    *(double *)share = *(double *)state;
    *(double *)state = 0;
}

static bool merge_sum(void *share, uint64_t records, void *user)
{
    (void)records;
    *(double *)user += *(double *)share;
    return true;
}

START_TEST(a_host_may_take_the_results_on_each_thread)
{
    Text text = many_records();
    arrexp_query *query = arrexp_query_new(&(arrexp_query_options){
        sizeof(arrexp_query_options), .select = N, .where = CLAUSE("[\"==\", \"$k\", \"c\"]")});
    double sum = 0;
    arrexp_stream *stream = arrexp_query_stream(
        query, &(arrexp_stream_options){
                   sizeof(arrexp_stream_options), .threads = (size_t)_i, .user = &sum,
                   .open_worker = open_adder, .close_worker = free, .take = add_result,
                   .share_size = sizeof sum, .collect = collect_sum, .merge = merge_sum});
    arrexp_stream_feed(stream, text.bytes, text.length);
    ck_assert_int_eq(arrexp_stream_finish(stream), ARREXP_STREAM_OK);
    double expected = 0;
    for (int i = 2; i < MANY; i += 5)
        expected += i % 7;
    ck_assert_double_eq(sum, expected);
    arrexp_stream_free(stream);
    arrexp_query_free(query);
    text_free(&text);
}
END_TEST

/* ---- Several inputs ------------------------------------------------------------------------ */

START_TEST(records_are_gathered_from_every_kind_of_input)
{
    Host host = {0};
    arrexp_query *query =
        host_query(&host, (arrexp_query_options){.output = ARREXP_QUERY_RECORDS}, ARREXP_JSON);
    host_stream(&host, query, one_thread, "[1, 2]\r\n\n3");
    host_write_rows(&host, query);
    host_stream(&host, query, (arrexp_stream_options){.framing = ARREXP_ELEMENTS},
                "[{\n\"a b\": \"\\\" \\\\\" }, 4 ]");
    host_run_lines(&host, query, " [ 5 ]\n");
    ck_assert_int_eq(arrexp_query_run(query, host.context, NULL, 9, host_result, &host),
                     ARREXP_STREAM_OK);
    expect_lines(&host, query, "row [[1, 2],3]\nrow [[1, 2],3,{\"a b\":\"\\\" \\\\\"},4,[5]]\n");
}
END_TEST

START_TEST(a_query_reads_one_input_at_a_time)
{
    Host host = {0};
    arrexp_query *query = host_query(
        &host, (arrexp_query_options){.select = N, .output = ARREXP_QUERY_COUNT}, ARREXP_JSON);
    arrexp_stream_options options = {sizeof options, .on_result = host_result, .user = &host};
    arrexp_stream *stream = arrexp_query_stream(query, &options);
    arrexp_stream_feed(stream, "{\"n\":1}\n", 8);
    expect_refusal(arrexp_query_stream(query, &options), "one input at a time");
    ck_assert_int_eq(host_run_lines(&host, query, "{\"n\":1}\n"), ARREXP_STREAM_FAILED);
    arrexp_stream_free(stream);
    host_stream(&host, query, one_thread, "{\"n\":1}");
    host_run_lines(&host, query, "{\"n\":1}\n");
    expect_lines(&host, query, "row 3\n");
}
END_TEST

START_TEST(the_host_may_stop_within_a_record)
{
    const Example *example = &examples[(int[]){6, 7, 13, 14}[_i]];
    Host host = {.most = (size_t[]){1, 1, 2, 3}[_i]};
    arrexp_query *query = host_query(&host, example->options, example->syntax);
    ck_assert_int_eq(host_run_lines(&host, query, example_records), ARREXP_STREAM_STOPPED);
    ck_assert_uint_eq(host.results, host.most);
    arrexp_query_free(query);
    host_free(&host);
}
END_TEST

/* ---- Groups -------------------------------------------------------------------------------- */

START_TEST(a_group_program_keeps_its_own_options)
{
    arrexp_options dala = {.size = sizeof dala, .syntax = ARREXP_DALA};
    arrexp_program *key = arrexp_compile("UPPER($k)", 9, &dala);
    Host host = {0};
    arrexp_query *query = host_query(&host,
                                     (arrexp_query_options){.output = ARREXP_QUERY_TOTALS,
                                                            .select = N,
                                                            .where = {_i ? "1" : NULL, 1},
                                                            .aggregates = "count",
                                                            .group_program = key},
                                     ARREXP_JSON);
    host_stream(&host, query, one_thread, example_records);
    expect_lines(&host, query,
                 "error 4 in 3\nerror 3 in 0\n"
                 "row {\"group\":\"A\",\"count\":2}\nrow {\"group\":\"B\",\"count\":1}\n");
    arrexp_program_free(key);
}
END_TEST

START_TEST(the_memory_limit_bounds_the_groups)
{
    Text text = {0};
    for (int i = 0; i < 1000; i++)
        text_printf(&text, "{\"n\":%d}\n", i);
    Host host = {.most = 1};
    arrexp_query *query =
        host_query(&host,
                   (arrexp_query_options){.compile = &(arrexp_options){.max_memory = 4096},
                                          .output = ARREXP_QUERY_TOTALS,
                                          .select = N,
                                          .aggregates = "sum",
                                          .group_by = N},
                   ARREXP_JSON);
    ck_assert_int_eq(host_stream(&host, query, one_thread, text.bytes), ARREXP_STREAM_STOPPED);
    expect_lines(&host, query, "error 5 in 4\nrow error 5 in 4\n");
    text_free(&text);
}
END_TEST

/* ---- Notes, facts and refusals ------------------------------------------------------------- */

static void write_note(const char *text, size_t length, size_t expression, void *user)
{
    Host *host = user;
    text_printf(&host->lines, "note on %zu for %.*s\n", expression, (int)length, text);
    arrexp_fail("a host's own error must not replace the query's");
}

static void ignore_trace(const arrexp_trace_event *event, void *user)
{
    (void)event;
    (void)user;
}

START_TEST(a_note_follows_a_warning_even_if_the_record_is_skipped)
{
    Host host = {0};
    arrexp_query *query = host_query(&host,
                                     (arrexp_query_options){.select = N,
                                                            .where = CLAUSE("[\"has\", \"a.b\"]"),
                                                            .on_note = _i ? write_note : NULL},
                                     ARREXP_JSON);
    host_stream(&host, query, one_thread, "{}\n{\"a\":{}}\n{\"a\":{}}");
    expect_lines(&host, query, _i ? "warning in 2\nnote on 2 for {\"a\":{}}\n" : "warning in 2\n");
}
END_TEST

START_TEST(a_note_follows_each_traced_evaluation)
{
    arrexp_query_options options = examples[14].options;
    options.compile = &(arrexp_options){.trace = ignore_trace};
    options.on_note = write_note;
    Host host = {0};
    arrexp_query *query = host_query(&host, options, ARREXP_JSON);
    host_run_lines(&host, query, "{\"k\":1}\n{\n");
    expect_lines(&host, query,
                 "note on 4 for {\"k\":1}\nnote on 1 for {\"k\":1}\nnote on 2 for {\"k\":1}\n"
                 "error 4 in 2\n[]\nnote on 0 for {\nerror 3 in 0\n");
}
END_TEST

START_TEST(the_facts_describe_one_expression_or_all)
{
    Host host = {0};
    arrexp_query *query = host_query(
        &host, (arrexp_query_options){.select = CLAUSE("$a\n$b"), .where = CLAUSE("PRINT($c)")},
        ARREXP_DALA);
    static const size_t formulas[] = {1, 2, 1, 0, 0};
    for (size_t i = 0; i < LENGTH_OF(formulas); i++) {
        const arrexp_info *info = arrexp_query_info(query, i);
        ck_assert_uint_eq(info->variable_count, 3);
        ck_assert_uint_eq(info->rule_count, 0);
        ck_assert_uint_eq(info->formula_count, formulas[i]);
        ck_assert_int_eq(info->prints, i == 0 || i == ARREXP_CLAUSE_WHERE);
    }
    arrexp_query_free(query);
    query = host_query(&host, examples[6].options, ARREXP_DALA);
    ck_assert_uint_eq(arrexp_query_info(query, ARREXP_CLAUSE_SELECT)->formula_count, 2);
    ck_assert_uint_eq(arrexp_query_info(query, ARREXP_CLAUSE_WHERE)->formula_count, 0);
    arrexp_query_free(query);
}
END_TEST

static const arrexp_rule unnamed = {NULL, "1", 1};

static const struct {
    arrexp_query_options options;
    const char *words;
    size_t rule;
} refusals[] = {
    {{0}, "set `select`", 0},
    {{.select = N, .output = ARREXP_QUERY_RECORDS + 1}, "unknown output", 0},
    {{.select = N, .rule_count = 1}, "`rules` is NULL", 0},
    {{.select = N, .rules = &unnamed}, "take the place of `select`", 0},
    {{.rules = &unnamed, .output = ARREXP_QUERY_COUNT}, "only values or matches", 0},
    {{.rules = &unnamed, .rule_count = 1}, "a rule needs a name", 1},
    {{.select = N, .output = ARREXP_QUERY_RECORDS}, "takes no `select`", 0},
    {{.select = N, .aggregates = "sum"}, "need ARREXP_QUERY_TOTALS", 0},
    {{.select = N, .group_by = K}, "need ARREXP_QUERY_TOTALS", 0},
    {{.select = N, .compile = &(const arrexp_options){0}}, "set `size`", 0},
    {{.select = N, .output = ARREXP_QUERY_TOTALS}, "not an aggregate", ARREXP_CLAUSE_OUTPUT},
    {{.select = N, .where = CLAUSE("[\"nope\"]")}, "nope", ARREXP_CLAUSE_WHERE},
};

START_TEST(bad_options_are_refused)
{
    arrexp_query_options options = refusals[_i].options;
    options.size = sizeof options;
    expect_refusal(arrexp_query_new(&options), refusals[_i].words);
    ck_assert_uint_eq(arrexp_last_error()->rule, refusals[_i].rule);
}
END_TEST

START_TEST(misuse_is_refused_and_a_failure_is_passed_on)
{
    arrexp_query_options options = {sizeof options, .output = ARREXP_QUERY_TOTALS, .select = N,
                                    .aggregates = "sum", .group_by = K};
    arrexp_query *query = arrexp_query_new(&options);
    arrexp_stream_options taking = {sizeof taking, .open_worker = open_adder, .take = add_result};
    expect_refusal(arrexp_query_stream(query, &taking), "set `on_result`");
    arrexp_context *context = arrexp_context_new();
    ck_assert_int_eq(arrexp_query_run(query, context, "1", 1, NULL, NULL), ARREXP_STREAM_FAILED);
    expect_refusal(NULL, "`on_result` is NULL");
    arrexp_query_free(query);

    arrexp_program *key = arrexp_compile("1", 1, NULL);
    options.group_program = key;
    query = arrexp_query_new(&options);
    expect_refusal(arrexp_query_stream(query, &taking), "either `group_by` or `group_program`");
    ck_assert_int_eq(arrexp_query_run(query, context, "1", 1, host_result, NULL),
                     ARREXP_STREAM_FAILED);
    ck_assert_int_eq(arrexp_query_row(query, 0).type, ARREXP_ERROR);
    ck_assert_uint_eq(arrexp_query_count(query), 0);
    expect_refusal(query, "either `group_by` or `group_program`");
    arrexp_query_free(query);
    arrexp_program_free(key);
    arrexp_context_free(context);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_stream_and_single_records_give_these_lines, 0, 2 * EXAMPLE_COUNT);
    add_test_for_each(tests, the_answer_is_the_same_on_any_number_of_threads, examples);
    tcase_add_loop_test(tests, a_host_may_take_the_results_on_each_thread, 1, 4);
    tcase_add_test(tests, records_are_gathered_from_every_kind_of_input);
    tcase_add_test(tests, a_query_reads_one_input_at_a_time);
    tcase_add_loop_test(tests, the_host_may_stop_within_a_record, 0, 4);
    tcase_add_loop_test(tests, a_group_program_keeps_its_own_options, 0, 2);
    tcase_add_test(tests, the_memory_limit_bounds_the_groups);
    tcase_add_loop_test(tests, a_note_follows_a_warning_even_if_the_record_is_skipped, 0, 2);
    tcase_add_test(tests, a_note_follows_each_traced_evaluation);
    tcase_add_test(tests, the_facts_describe_one_expression_or_all);
    add_test_for_each(tests, bad_options_are_refused, refusals);
    tcase_add_test(tests, misuse_is_refused_and_a_failure_is_passed_on);
}
