/* Every fixture gives what it expects, in every way that it can be run. */
#include "support/judge.h"
#include "support/suite.h"

START_TEST(fixtures_pass)
{
    ck_assert_uint_eq(judge_file((size_t)_i, judge_all_ways), 0);
}

/* A way of running that applied to no fixture would pass without testing anything. */
START_TEST(every_way_fits_most_fixtures)
{
    size_t total = 0;
    size_t fitting[WAY_COUNT] = {0};
    for (size_t file = 0; file < fixture_file_count(); file++) {
        Fixtures fixtures = fixtures_read(file);
        for (size_t i = 0; i < fixtures.count; i++) {
            const Trial *trial = &fixtures.items[i].trial;
            total += trial->data.bytes != NULL;
            for (Way way = 0; way < WAY_COUNT; way++)
                fitting[way] += trial->data.bytes && trial_fits(trial, way);
        }
        fixtures_free(&fixtures);
    }
    for (Way way = 0; way < WAY_COUNT; way++)
        ck_assert_msg(fitting[way] > total / 2, "'%s' fits only %zu of %zu fixtures with data",
                      way_name(way), fitting[way], total);
}

/* Adds a line to the text for each sub-expression that is evaluated. */
static void note_label(const arrexp_trace_event *event, void *labels)
{
    if (event->kind == ARREXP_TRACE_ENTER)
        text_printf(labels, "%s\n", event->label);
}

static bool discard(const char *text, size_t length, void *user)
{
    (void)text;
    (void)length;
    (void)user;
    return true;
}

static void add_evaluated_labels(const Trial *trial, Text *labels)
{
    arrexp_options options = trial->options;
    options.print = discard;
    options.trace = note_label;
    options.user = labels;
    arrexp_program *program =
        arrexp_compile(trial->expression.bytes, trial->expression.length, &options);
    if (!program)
        return;
    arrexp_context *context = arrexp_context_new();
    ck_assert(context);
    Outcome outcome = {0};
    trial_evaluate(trial, WAY_PLAIN, program, context, &outcome);
    outcome_free(&outcome);
    arrexp_context_free(context);
    arrexp_program_free(program);
}

/* This uses the trace, since a search of the text would also match longer names and strings. */
START_TEST(every_operator_is_evaluated_by_a_fixture)
{
    arrexp_syntax syntax = (arrexp_syntax)_i;
    Text labels = text_of("\n", 1);
    for (size_t file = 0; file < fixture_file_count(); file++) {
        Fixtures fixtures = fixtures_read(file);
        for (size_t i = 0; i < fixtures.count; i++) {
            const Fixture *fixture = &fixtures.items[i];
            if (fixture->trial.options.syntax == syntax &&
                !outcome_has(&fixture->expected, ARREXP_ERROR_LIMIT))
                add_evaluated_labels(&fixture->trial, &labels);
        }
        fixtures_free(&fixtures);
    }
    Text missing = {0};
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &about); i++) {
        Text line = {0};
        text_printf(&line, "\n%s\n", about.name);
        if (!strstr(labels.bytes, line.bytes))
            text_printf(&missing, " %s", about.name);
        text_free(&line);
    }
    ck_assert_msg(!missing.length, "no fixture evaluates:%s", missing.bytes);
    text_free(&labels);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, fixtures_pass, 0, (int)fixture_file_count());
    tcase_add_test(tests, every_way_fits_most_fixtures);
    for (int syntax = 0; arrexp_syntax_at((arrexp_syntax)syntax); syntax++)
        tcase_add_loop_test(tests, every_operator_is_evaluated_by_a_fixture, syntax, syntax + 1);
}
