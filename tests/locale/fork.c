/* A child can format numbers, though it was forked while other threads were inside ICU. */
#include "support/suite.h"

#include <arrexp/arrexp.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    THREADS = 3,
    FORKS = 200,
    PATIENCE_SECONDS = 20 /* only a child that hangs waits for this long */
};

static atomic_bool done;

/* Each call opens a formatter of its own, for which ICU takes its mutexes. */
static bool formats_correctly(void)
{
    char *json =
        arrexp_exp("[\"number-format\", \"$n\", {\"locale\": \"en-IE\", \"currency\": \"EUR\"}]",
                   "{\"n\": 2.5}");
    bool correct = json && strcmp(json, "\"€2.50\"") == 0;
    free(json);
    return correct;
}

static void *keep_formatting(void *correct)
{
    while (!done)
        *(bool *)correct &= formats_correctly();
    return NULL;
}

static bool a_child_formats(void)
{
    pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGALRM, SIG_DFL); /* replaces Check's handler */
        alarm(PATIENCE_SECONDS);
        _exit(formats_correctly() ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

START_TEST(a_child_formats_though_other_threads_were_formatting)
{
    ck_assert(formats_correctly());
    pthread_t threads[THREADS];
    bool correct[THREADS];
    for (int i = 0; i < THREADS; i++) {
        correct[i] = true;
        ck_assert_int_eq(pthread_create(&threads[i], NULL, keep_formatting, &correct[i]), 0);
    }
    int children = 0;
    while (children < FORKS && a_child_formats())
        children++;
    done = true;
    for (int i = 0; i < THREADS; i++) {
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
        ck_assert(correct[i]);
    }
    ck_assert_int_eq(children, FORKS);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_child_formats_though_other_threads_were_formatting);
}
