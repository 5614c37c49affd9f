/* A process-wide mutex that survives fork(). */
#include "base/lock.h"

#ifndef WITHOUT_THREADS

#include <assert.h>
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/*
 * The thread that held the lock does not exist in the child. Taking the lock before the fork is the
 * usual cure, but it could deadlock with the fork handlers of an allocator which that thread is
 * about to call.
 */
static void reset_in_child(void)
{
    lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
}

/* This runs at load time, because a fork could also interrupt a set-up on first use. */
__attribute__((constructor)) static void watch_for_forks(void)
{
    pthread_atfork(NULL, NULL, reset_in_child);
}

void lock_acquire(void)
{
    int status = pthread_mutex_lock(&lock);
    assert(status == 0);
    (void)status;
}

void lock_release(void)
{
    pthread_mutex_unlock(&lock);
}

#else

#include <stdatomic.h>

/* The host may still have threads of its own. The lock is held only briefly, so it can spin. */
static atomic_flag lock = ATOMIC_FLAG_INIT;

void lock_acquire(void)
{
    while (atomic_flag_test_and_set(&lock))
        continue;
}

void lock_release(void)
{
    atomic_flag_clear(&lock);
}

#endif
