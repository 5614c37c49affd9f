#include "base/error.h"

#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

/* Fixed buffers, so that running out of memory can be reported too. */
static _Thread_local struct {
    arrexp_error error;
    char message[MESSAGE_SIZE];
    char pointer[POINTER_SIZE];
} last;

Position position_advance(Position from, const char *text, size_t offset)
{
    for (; from.offset < offset; from.offset++) {
        if (text[from.offset] == '\n') {
            from.line++;
            from.column = 1;
        } else if (!utf8_continues(text[from.offset])) {
            from.column++;
        }
    }
    return from;
}

const arrexp_error *arrexp_last_error(void)
{
    last.error.message = last.message;
    last.error.pointer = last.pointer;
    return &last.error;
}

void error_begin(arrexp_error_kind kind)
{
    last.error = (arrexp_error){.kind = kind, .message = last.message, .pointer = last.pointer};
    last.message[0] = '\0';
    last.pointer[0] = '\0';
}

void error_append_list(const char *format, va_list arguments)
{
    size_t used = strlen(last.message);
    int length = vsnprintf(last.message + used, MESSAGE_SIZE - used, format, arguments);
    if (length < 0)
        last.message[used] = '\0';
    else if (used + (size_t)length >= MESSAGE_SIZE)
        last.message[utf8_valid_prefix(last.message, MESSAGE_SIZE - 1)] = '\0';
}

void error_set(arrexp_error_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_begin(kind);
    error_append_list(format, arguments);
    va_end(arguments);
}

void error_append(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_append_list(format, arguments);
    va_end(arguments);
}

void error_out_of_memory(void)
{
    error_set(ARREXP_ERROR_MEMORY, "out of memory");
}

void error_too_deep(const char *what, int limit)
{
    error_set(ARREXP_ERROR_LIMIT, "%s passes the nesting limit of %d levels", what, limit);
}

void error_set_kind(arrexp_error_kind kind)
{
    last.error.kind = kind;
}

void error_set_cause(arrexp_cause cause)
{
    last.error.cause = cause;
}

void error_set_position(Position position, bool in_data)
{
    last.error.offset = position.offset;
    last.error.line = position.line;
    last.error.column = position.column;
    last.error.in_data = in_data;
}

void error_set_pointer(const char *pointer)
{
    size_t length = strnlen(pointer, POINTER_SIZE - 1);
    memcpy(last.pointer, pointer, length);
    last.pointer[length] = '\0';
}
