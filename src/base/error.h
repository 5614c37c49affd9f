/* The calling thread's last error. Whoever detects a failure sets it; callers add the place. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "base/bounds.h"
#include "base/hints.h"

#include <arrexp/arrexp.h>
#include <stdarg.h>

enum {
    MESSAGE_SIZE = 640,
    POINTER_SIZE = MAX_EXPRESSION_DEPTH * 8 + 1, /* a slash and seven digits for each level */
};

/* A place in a text; line 0 is no place. */
typedef struct {
    uint32_t offset, line, column;
} Position;

#define TEXT_START ((Position){0, 1, 1})

/* Moves forward to `offset`, at a cost that is the distance moved. */
Position position_advance(Position from, const char *text, size_t offset);

/* Starts a new error. Text that a user wrote must come through excerpt(). */
COLD void error_set(arrexp_error_kind kind, const char *format, ...) PRINTF(2);
COLD void error_append(const char *format, ...) PRINTF(1);
COLD void error_append_list(const char *format, va_list arguments) VPRINTF(1);
COLD void error_out_of_memory(void);
COLD void error_too_deep(const char *what, int limit);

/* Starts an error with no message yet, which is all that one about to be caught needs. */
void error_begin(arrexp_error_kind kind);

void error_set_kind(arrexp_error_kind kind);
void error_set_cause(arrexp_cause cause);
void error_set_position(Position position, bool in_data);
void error_set_pointer(const char *pointer);

#endif
