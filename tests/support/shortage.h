/*
 * Makes one of the library's allocations fail, and counts those that are not freed. A program that
 * uses this is linked with `shortage_link` from tests/meson.build.
 */
#ifndef SUPPORT_SHORTAGE_H
#define SUPPORT_SHORTAGE_H

#include <stdbool.h>
#include <stddef.h>

/* The nth allocation from now fails, counting from 1. */
void shortage_start(size_t nth);

/* Returns whether that allocation was reached. */
bool shortage_stop(void);

/* Blocks from malloc() and realloc(), less those given to free(). */
ptrdiff_t shortage_live_blocks(void);

#endif
