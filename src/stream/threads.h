/* Threads and monitors: POSIX threads, or stand-ins in a build that has none. */
#ifndef STREAM_THREADS_H
#define STREAM_THREADS_H

#include "base/hints.h"

#include <stddef.h>

#ifndef WITHOUT_THREADS
#include <pthread.h>
#endif

/*
 * Runs `work` on up to `count` new threads and `own_work` on this one, and waits for them all. A
 * thread that cannot be started is not an error.
 */
void threads_run(size_t count, void *(*work)(void *job), void (*own_work)(void *job), void *job);

/* A mutex together with a condition variable. */
typedef struct {
#ifndef WITHOUT_THREADS
    pthread_mutex_t mutex;
    pthread_cond_t condition;
#else
    char unused;
#endif
} Monitor;

void monitor_init(Monitor *monitor);
void monitor_destroy(Monitor *monitor);

#ifndef WITHOUT_THREADS

INLINE void monitor_lock(Monitor *monitor)
{
    pthread_mutex_lock(&monitor->mutex);
}

INLINE void monitor_unlock(Monitor *monitor)
{
    pthread_mutex_unlock(&monitor->mutex);
}

#else

#define monitor_lock(monitor) ((void)(monitor))
#define monitor_unlock(monitor) ((void)(monitor))

#endif

/* Unlocks a locked monitor until another thread wakes it. Wake-ups may be spurious. */
void monitor_wait(Monitor *monitor);
void monitor_wake_all(Monitor *monitor);

#endif
