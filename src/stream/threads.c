#include "stream/threads.h"

#include <arrexp/stream.h>

#ifndef WITHOUT_THREADS

/*
 * musl's default of 128 KiB is too small for the deepest data. This is the usual size of a main
 * thread's stack, which leaves room for the host's callbacks. Only the pages used take memory.
 */
enum {
    STACK_SIZE = 8 << 20
};

void threads_run(size_t count, void *(*work)(void *job), void (*own_work)(void *job), void *job)
{
    pthread_t threads[ARREXP_STREAM_MOST_THREADS];
    assert(count <= COUNT_OF(threads));
    size_t started = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        bool sized = pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0;
        while (sized && started < count &&
               pthread_create(&threads[started], &attributes, work, job) == 0)
            started++;
        pthread_attr_destroy(&attributes);
    }
    own_work(job);
    while (started > 0)
        pthread_join(threads[--started], NULL);
}

void monitor_init(Monitor *monitor)
{
    *monitor = (Monitor){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
}

void monitor_destroy(Monitor *monitor)
{
    pthread_mutex_destroy(&monitor->mutex);
    pthread_cond_destroy(&monitor->condition);
}

void monitor_wait(Monitor *monitor)
{
    pthread_cond_wait(&monitor->condition, &monitor->mutex);
}

void monitor_wake_all(Monitor *monitor)
{
    pthread_cond_broadcast(&monitor->condition);
}

#else

/* No thread ever starts, so there is nothing to wait for. */

void threads_run(size_t count, void *(*work)(void *job), void (*own_work)(void *job), void *job)
{
    (void)count;
    (void)work;
    own_work(job);
}

void monitor_init(Monitor *monitor)
{
    *monitor = (Monitor){0};
}

void monitor_destroy(Monitor *monitor)
{
    (void)monitor;
}

void monitor_wait(Monitor *monitor)
{
    (void)monitor;
    assert(false);
}

void monitor_wake_all(Monitor *monitor)
{
    (void)monitor;
}

#endif
