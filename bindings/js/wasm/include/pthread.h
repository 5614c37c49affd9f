/* What the library uses of POSIX threads, for a module that has one thread and never forks. */
#ifndef ONE_THREAD_PTHREAD_H
#define ONE_THREAD_PTHREAD_H

typedef int pthread_key_t;
typedef int pthread_mutex_t;

#define PTHREAD_MUTEX_INITIALIZER 0

static inline int pthread_does_nothing(const void *argument)
{
    (void)argument;
    return 0;
}

#define pthread_mutex_lock(mutex) pthread_does_nothing(mutex)
#define pthread_mutex_unlock(mutex) pthread_does_nothing(mutex)
#define pthread_key_create(key, destructor) ((void)(destructor), pthread_does_nothing(key))
#define pthread_key_delete(key) pthread_does_nothing(&(key))
#define pthread_setspecific(key, value) pthread_does_nothing(value)
#define pthread_atfork(prepare, parent, child) ((void)(child), pthread_does_nothing(0))

#endif
