#include "stream/threads.h"

#include <assert.h>
#include <stdbool.h>
#include <stdlib.h>

#ifndef WITHOUT_THREADS

#include <pthread.h>

/*
 * musl's default of 128 KiB is too small for the deepest data. This is the usual size of a main
 * thread's stack, which leaves room for the host's callbacks. Only the pages used take memory.
 */
enum {
    STACK_SIZE = 8 << 20
};

struct Thread {
    pthread_t id;
};

struct Monitor {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
};

Thread *thread_start(void *(*work)(void *argument), void *argument)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return NULL;
    Thread *thread = malloc(sizeof *thread);
    bool started = thread && pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
                   pthread_create(&thread->id, &attributes, work, argument) == 0;
    pthread_attr_destroy(&attributes);
    if (started)
        return thread;
    free(thread);
    return NULL;
}

void thread_join(Thread *thread)
{
    pthread_join(thread->id, NULL);
    free(thread);
}

Monitor *monitor_new(void)
{
    Monitor *monitor = malloc(sizeof *monitor);
    if (monitor)
        *monitor = (Monitor){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    return monitor;
}

void monitor_free(Monitor *monitor)
{
    if (monitor) {
        pthread_mutex_destroy(&monitor->mutex);
        pthread_cond_destroy(&monitor->condition);
    }
    free(monitor);
}

void monitor_lock(Monitor *monitor)
{
    pthread_mutex_lock(&monitor->mutex);
}

void monitor_unlock(Monitor *monitor)
{
    pthread_mutex_unlock(&monitor->mutex);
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

/* No thread ever starts, so there is nothing to lock or to wait for. */

Thread *thread_start(void *(*work)(void *argument), void *argument)
{
    (void)work;
    (void)argument;
    return NULL;
}

void thread_join(Thread *thread)
{
    (void)thread;
    assert(false);
}

Monitor *monitor_new(void)
{
    static char placeholder; /* NULL would mean that memory ran out */
    return (Monitor *)&placeholder;
}

void monitor_free(Monitor *monitor)
{
    (void)monitor;
}

void monitor_lock(Monitor *monitor)
{
    (void)monitor;
}

void monitor_unlock(Monitor *monitor)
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
