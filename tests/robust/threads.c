/* The library is thread-safe: threads share programs, compile and call exp(), all at once. */
#include "support/fixture.h"
#include "support/suite.h"

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>

enum {
    THREADS = 4,
    STACK_SIZE = 8 << 20, /* glibc's usual default; musl's is too small for the deepest fixtures */
};

/* Each thread returns a count of its wrong answers here. */
typedef struct {
    size_t index;
    size_t wrong;
    const void *shared;
} Worker;

static pthread_barrier_t start_line;

static void run_threads(void *(*work)(void *), const void *shared)
{
    pthread_t threads[THREADS];
    Worker workers[THREADS];
    pthread_attr_t attributes;
    ck_assert_int_eq(pthread_attr_init(&attributes), 0);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, STACK_SIZE), 0);
    ck_assert_int_eq(pthread_barrier_init(&start_line, NULL, THREADS), 0);
    for (size_t i = 0; i < THREADS; i++) {
        workers[i] = (Worker){.index = i, .shared = shared};
        ck_assert_int_eq(pthread_create(&threads[i], &attributes, work, &workers[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_uint_eq(workers[i].wrong, 0);
    pthread_attr_destroy(&attributes);
    pthread_barrier_destroy(&start_line);
}

typedef struct {
    const Trial *trial; /* NULL after the last job */
    arrexp_program *program;
    Outcome alone;
} Job;

static void *evaluate_jobs(void *argument)
{
    static const Way ways[] = {WAY_PLAIN, WAY_TREE_DATA, WAY_SLOT_DATA};
    Worker *worker = argument;
    arrexp_context *context = arrexp_context_new();
    pthread_barrier_wait(&start_line);
    for (const Job *job = worker->shared; context && job->trial; job++) {
        Way way = ways[worker->index % LENGTH_OF(ways)];
        Outcome got = {0};
        trial_evaluate(job->trial, trial_fits(job->trial, way) ? way : WAY_PLAIN, job->program,
                       context, &got);
        worker->wrong += !outcomes_agree(&job->alone, &got, SAME_PLACE);
        outcome_free(&got);
    }
    worker->wrong += !context;
    arrexp_context_free(context);
    return NULL;
}

START_TEST(threads_share_the_programs_of_the_fixtures)
{
    Fixtures fixtures = fixtures_read((size_t)_i);
    Job *jobs = allocate(fixtures.count + 1, sizeof *jobs);
    Job *end = jobs;
    for (size_t i = 0; i < fixtures.count; i++) {
        const Trial *trial = &fixtures.items[i].trial;
        const Text *text = &trial->expression;
        arrexp_program *program = arrexp_compile(text->bytes, text->length, &trial->options);
        if (program)
            *end++ = (Job){trial, program, trial_run(trial, WAY_PLAIN)};
    }
    run_threads(evaluate_jobs, jobs);
    for (Job *job = jobs; job < end; job++) {
        arrexp_program_free(job->program);
        outcome_free(&job->alone);
    }
    free(jobs);
    fixtures_free(&fixtures);
}

/* Every other thread uses a decimal comma, which cJSON's parser would leak to the other threads. */
static void *call_exp(void *argument)
{
    Worker *worker = argument;
    locale_t locale = ((const locale_t *)worker->shared)[worker->index % 2];
    locale_t before = uselocale(locale);
    Text expression = {0};
    Text wanted = {0};
    text_printf(&expression, "[\"if\", \"$ok\", [\"+\", %zu.25, \"$x\"], [\"error\", \"%zu.75\"]]",
                worker->index, worker->index);
    text_printf(&wanted, "%zu.75", worker->index);
    pthread_barrier_wait(&start_line);
    for (int i = 0; i < 2000; i++) {
        char *json = arrexp_exp(expression.bytes, "{\"ok\": true, \"x\": 0.5}");
        worker->wrong += !json || strcmp(json, wanted.bytes) != 0;
        free(json);
        worker->wrong += arrexp_exp(expression.bytes, "{\"ok\": false}") ||
                         !strstr(arrexp_last_error()->message, wanted.bytes);
    }
    uselocale(before);
    text_free(&expression);
    text_free(&wanted);
    return NULL;
}

START_TEST(threads_in_different_locales_call_exp)
{
    /* newlocale() would leak its copy of LOCPATH. */
    ck_assert_msg(setlocale(LC_ALL, "tr_TR.UTF-8"), "LOCPATH must lead to the locale");
    locale_t locales[] = {duplocale(LC_GLOBAL_LOCALE), newlocale(LC_ALL_MASK, "C", NULL)};
    ck_assert(locales[0] && locales[1]);
    run_threads(call_exp, locales);
    freelocale(locales[0]);
    freelocale(locales[1]);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, threads_share_the_programs_of_the_fixtures, 0,
                        (int)fixture_file_count());
    tcase_add_test(tests, threads_in_different_locales_call_exp);
}
