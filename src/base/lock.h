/* The library's one lock, for calls into other libraries that write their own globals. */
#ifndef BASE_LOCK_H
#define BASE_LOCK_H

/*
 * The child of a fork() finds the lock free, even if another thread held it. So it must guard
 * nothing that is unusable when half written. It is not recursive. A build without threads
 * does not watch for forks.
 */
void lock_acquire(void);
void lock_release(void);

#endif
