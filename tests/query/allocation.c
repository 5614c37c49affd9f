/* A query either gives its whole answer or says that memory ran out, and it never leaks. */
#include "query/host.h"
#include "support/shortage.h"
#include "support/suite.h"

/* Returns whether the host was told that memory ran out. */
static bool run_example(Host *host, const Example *example, bool streamed)
{
    arrexp_query *query = host_query(host, example->options, example->syntax);
    arrexp_stream_status status =
        streamed ? host_stream(host, query, (arrexp_stream_options){0}, example_records)
                 : host_run_lines(host, query, example_records);
    bool failed = status == ARREXP_STREAM_FAILED;
    require(!failed || arrexp_last_error()->kind == ARREXP_ERROR_MEMORY, "%s",
            arrexp_last_error()->message);
    if (!failed)
        host_write_rows(host, query);
    arrexp_query_free(query);
    return failed || host->out_of_memory;
}

START_TEST(any_allocation_may_fail)
{
    const Example *example = &examples[_i / 2];
    arrexp_fail("the first error of a thread allocates its text");
    bool reached = true;
    for (size_t nth = 1; reached; nth++) {
        Host host = {0};
        text_repeat(&host.lines, " ", 4096);
        host.lines.length = 0;
        ptrdiff_t before = shortage_live_blocks();
        shortage_start(nth);
        bool told = run_example(&host, example, _i % 2);
        reached = shortage_stop();
        require(told ? reached : strcmp(text_string(&host.lines), example->lines) == 0,
                "allocation %zu gave %s", nth, text_string(&host.lines));
        arrexp_context_free(host.context);
        require(shortage_live_blocks() == before, "allocation %zu leaks", nth);
        text_free(&host.lines);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, 2 * EXAMPLE_COUNT);
}
