/* The calling thread's last error. Whoever detects a failure sets it; callers add the position. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "base/bounds.h"
#include "base/hints.h"

#include <arrexp/arrexp.h>
#include <stdarg.h>

enum {
    MESSAGE_SIZE = 640,
    /* A level needs a slash and 7 digits. The longest two are "/2/min-fraction-digits". */
    POINTER_SIZE = MAX_EXPRESSION_DEPTH * 11 + 1,
};

/* A position in a text. Line 0 means that there is none. */
typedef struct {
    uint32_t offset, line, column;
} Position;

#define TEXT_START ((Position){0, 1, 1})

/* Moves a position forward to `offset`, in time proportional to the distance. */
Position position_advance(Position from, const char *text, size_t offset);

/* The current error. It is never NULL. */
const arrexp_error *error_last(void);

/*
 * error_set() starts a new error, and error_append() adds to its message. Text that a user wrote
 * must go through excerpt(). A thread's first message needs memory; if there is none, the error is
 * ARREXP_ERROR_MEMORY whatever is set or added afterwards.
 */
COLD void error_set(arrexp_error_kind kind, const char *format, ...) PRINTF(2);
COLD void error_append(const char *format, ...) PRINTF(1);
COLD void error_append_list(const char *format, va_list arguments) VPRINTF(1);
COLD void error_out_of_memory(void);
COLD void error_too_deep(const char *what, int limit);

/* Starts an error with an empty message. That is cheap, and enough for one that will be caught. */
void error_begin(arrexp_error_kind kind);

void error_set_kind(arrexp_error_kind kind);
void error_set_cause(arrexp_cause cause);
void error_set_position(Position position, bool in_data);
void error_set_rule(size_t rule);
void error_set_pointer(const char *pointer);

/* Data for the operator that catches the error. A new error's payload is NULL. */
void error_set_payload(const void *payload);
const void *error_payload(void);

/* A thread's error with its storage. Only error.c looks inside. */
typedef struct {
    arrexp_error error;
    struct ErrorTexts *texts; /* NULL until the first text is written */
    const void *payload;
    bool abandoned; /* there was no memory for the text of this error */
} ErrorState;

/*
 * Put these around a call to the host, which may use the library and so set errors of its own. The
 * saved error stays readable until a new one is set, and its strings stay valid throughout. Neither
 * function copies text or can fail. Pairs may nest, and each must be ended exactly once.
 */
ErrorState error_save(void);
void error_restore(const ErrorState *saved);

/* Ends a pair without restoring, so that the newer error stands. */
void error_discard(const ErrorState *saved);

#endif
