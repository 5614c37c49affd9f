/* For a build without threads. None ever starts, so there is nothing to lock or to wait for. */
#include "stream/threads.h"

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>

struct Monitor {
    char unused;
};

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
    static Monitor only;
    return &only;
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
