/* Threads and monitors: POSIX threads, or stand-ins in a build that has none. */
#ifndef STREAM_THREADS_H
#define STREAM_THREADS_H

typedef struct Thread Thread;

/* Returns NULL if no thread can be started, which is not an error. */
Thread *thread_start(void *(*work)(void *argument), void *argument);

/* Waits for a thread to end, and frees it. */
void thread_join(Thread *thread);

/* A mutex together with a condition variable. */
typedef struct Monitor Monitor;

/* Returns NULL if memory runs out. */
Monitor *monitor_new(void);

/* Accepts NULL. */
void monitor_free(Monitor *monitor);

void monitor_lock(Monitor *monitor);
void monitor_unlock(Monitor *monitor);

/* Unlocks a locked monitor until another thread wakes it. Wake-ups may be spurious. */
void monitor_wait(Monitor *monitor);
void monitor_wake_all(Monitor *monitor);

#endif
