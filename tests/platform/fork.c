/* A child can use the library, though it was forked while another thread was inside cJSON. */
#include "support/suite.h"

#include <arrexp/arrexp.h>
#include <cJSON.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PATIENCE_SECONDS = 60 /* only a child that hangs waits for this long */
};

static sem_t parsing, forked;
static _Thread_local bool pause_next_allocation;

/* cJSON's allocator, which holds a thread in the middle of a parse until the fork is over. */
static void *pausing_malloc(size_t size)
{
    if (pause_next_allocation) {
        pause_next_allocation = false;
        sem_post(&parsing);
        sem_wait(&forked);
    }
    return malloc(size);
}

static bool adds_correctly(void)
{
    char *json = arrexp_exp("[\"+\", 1, \"$x\"]", "{\"x\": 2}");
    bool correct = json && strcmp(json, "3") == 0;
    free(json);
    return correct;
}

static void *add_with_a_pause(void *correct)
{
    pause_next_allocation = true;
    *(bool *)correct = adds_correctly();
    return NULL;
}

START_TEST(a_child_compiles_though_another_thread_was_compiling)
{
    cJSON_InitHooks(&(cJSON_Hooks){pausing_malloc, free});
    ck_assert(sem_init(&parsing, 0, 0) == 0 && sem_init(&forked, 0, 0) == 0);
    pthread_t thread;
    bool thread_was_correct = false;
    ck_assert_int_eq(pthread_create(&thread, NULL, add_with_a_pause, &thread_was_correct), 0);
    sem_wait(&parsing);

    pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGALRM, SIG_DFL); /* replaces Check's handler */
        alarm(PATIENCE_SECONDS);
        _exit(adds_correctly() ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    sem_post(&forked);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    ck_assert_int_gt(child, 0);
    int status;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
    ck_assert(thread_was_correct);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_child_compiles_though_another_thread_was_compiling);
}
