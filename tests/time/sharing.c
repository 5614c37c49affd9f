/* Threads that race to load the same zones all end up with one copy of each. */
#include "ops/time/catalog.h"
#include "support/suite.h"

#include <pthread.h>

enum {
    THREADS = 8
};

static const char *const names[] = {"Europe/Berlin", "Asia/Tokyo", "America/Lima", "Africa/Cairo"};
static pthread_barrier_t start_line;

static void *load_all(void *argument)
{
    const Tzif **found = argument;
    for (size_t i = 0; i < LENGTH_OF(names); i++) {
        pthread_barrier_wait(&start_line);
        found[i] = catalog_find(names[i]);
    }
    return NULL;
}

START_TEST(threads_share_each_zone)
{
    pthread_t threads[THREADS];
    const Tzif *found[THREADS][LENGTH_OF(names)];
    catalog_retain();
    ck_assert_int_eq(pthread_barrier_init(&start_line, NULL, THREADS), 0);
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, load_all, (void *)found[i]), 0);
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    for (size_t tz = 0; tz < LENGTH_OF(names); tz++) {
        const Tzif *shared = catalog_find(names[tz]);
        ck_assert_msg(shared, "tzdata must be installed");
        for (size_t i = 0; i < THREADS; i++)
            ck_assert_ptr_eq(found[i][tz], shared);
    }
    pthread_barrier_destroy(&start_line);
    catalog_release(NULL);
}

void add_tests(TCase *tests)
{
    /* Each round is a new process, and so a new race. */
    tcase_add_loop_test(tests, threads_share_each_zone, 0, 10);
}
