/* Hints and attributes for the compiler: hot and cold code, visibility and format checking. */
#ifndef BASE_HINTS_H
#define BASE_HINTS_H

#include <assert.h>

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* With -fno-inline, a function stays one copy, so coverage counts its branches as written. */
#if defined(__NO_INLINE__)
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif

#define NOINLINE __attribute__((noinline))

/* Also keeps a function's message buffers out of the frames of its recursive callers. */
#define COLD __attribute__((cold, noinline))

/* On a declaration, lets a table be reached directly in position-independent code. */
#define HIDDEN __attribute__((visibility("hidden")))

#define PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define VPRINTF(format_index) __attribute__((format(printf, format_index, 0)))

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
