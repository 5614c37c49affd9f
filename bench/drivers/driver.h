/* Helpers for the benchmark programs that time themselves. Each helper exits if it fails. */
#ifndef BENCH_DRIVER_H
#define BENCH_DRIVER_H

#include <stddef.h>

_Noreturn void die(const char *message);

/* Zeroed memory for `count` items. */
void *allocate(size_t count, size_t size);

/* A file's text with a NUL after it, to be released with free(). */
char *read_file(const char *path);

/*
 * Repeats `pass`, which does `operations` operations, for `seconds` (a command-line argument).
 * Prints on standard error the seconds that one operation took in the fastest 10 ms.
 */
void report_time(void (*pass)(const void *job), const void *job, size_t operations,
                 const char *seconds);

#endif
