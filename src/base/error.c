/* Thread-local storage for the last error, which works even in a library loaded by dlopen(). */
#include "base/error.h"

#include "base/utf8.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef WITHOUT_THREADS
#include <pthread.h>
#endif

/*
 * In a library that was loaded by dlopen(), glibc allocates ordinary thread-local storage on first
 * use, and aborts if it cannot. Initial-exec storage is set aside at load time instead, but all
 * libraries share under 2 KiB of it, so the texts go on the heap. musl refuses to load such
 * storage, and sets the ordinary kind aside itself.
 */
#ifdef __GLIBC__
#define SET_ASIDE __attribute__((tls_model("initial-exec")))
#else
#define SET_ASIDE
#endif

struct ErrorTexts {
    char message[MESSAGE_SIZE];
    char pointer[POINTER_SIZE];
};

static _Thread_local ErrorState last SET_ASIDE;

static void free_texts(void *unused)
{
    (void)unused;
    free(last.texts);
    last = (ErrorState){0};
}

#ifndef WITHOUT_THREADS

/* This key's destructor frees a thread's texts when the thread ends. */
static pthread_key_t cleanup_key;
static atomic_bool have_cleanup_key;

__attribute__((constructor)) static void create_cleanup_key(void)
{
    have_cleanup_key = pthread_key_create(&cleanup_key, free_texts) == 0;
}

static bool arrange_cleanup(void)
{
    return !have_cleanup_key || pthread_setspecific(cleanup_key, &last) == 0;
}

/*
 * The library is linked to stay loaded after dlclose(). If a plug-in that holds the archive is
 * unloaded anyway, a thread that ends later must not call into it, and so its texts are lost.
 */
__attribute__((destructor)) static void delete_cleanup_key(void)
{
    if (atomic_exchange(&have_cleanup_key, false))
        pthread_key_delete(cleanup_key);
    free_texts(NULL);
}

#else

/* Nothing says when a thread ends, so only the texts of the one that exits are freed. */
static bool arrange_cleanup(void)
{
    return true;
}

__attribute__((destructor)) static void clean_up(void)
{
    free_texts(NULL);
}

#endif

/* Makes sure that the error has room for text. If it cannot, the error becomes "out of memory". */
static bool reserve_texts(void)
{
    if (last.abandoned)
        return false;
    if (!last.texts && arrange_cleanup())
        last.texts = malloc(sizeof *last.texts);
    if (last.texts)
        return true;
    error_begin(ARREXP_ERROR_MEMORY);
    last.error.message = "out of memory";
    last.abandoned = true;
    return false;
}

Position position_advance(Position from, const char *text, size_t offset)
{
    uint32_t line = from.line;
    uint32_t column = from.column;
    size_t at = from.offset;
    for (; at < offset; at++) {
        column += !utf8_continues(text[at]);
        if (UNLIKELY(text[at] == '\n')) {
            line++;
            column = 1;
        }
    }
    return (Position){(uint32_t)at, line, column};
}

const arrexp_error *error_last(void)
{
    if (!last.error.message)
        error_begin(ARREXP_ERROR_NONE);
    return &last.error;
}

void error_begin(arrexp_error_kind kind)
{
    last.error = (arrexp_error){.kind = kind, .message = "", .pointer = ""};
    last.payload = NULL;
    last.abandoned = false;
}

void error_set_payload(const void *payload)
{
    last.payload = payload;
}

const void *error_payload(void)
{
    return last.payload;
}

void error_append_list(const char *format, va_list arguments)
{
    size_t used = strlen(error_last()->message);
    if (!reserve_texts())
        return;
    char *message = last.texts->message;
    /* The message so far is elsewhere if it is a constant, or belongs to a saved error. */
    last.error.message = memmove(message, last.error.message, used);
    int length = vsnprintf(message + used, MESSAGE_SIZE - used, format, arguments);
    if (length < 0)
        message[used] = '\0';
    else if (used + (size_t)length >= MESSAGE_SIZE)
        message[utf8_valid_prefix(message, MESSAGE_SIZE - 1)] = '\0';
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
    if (!last.abandoned)
        last.error.kind = kind;
}

void error_set_cause(arrexp_cause cause)
{
    if (!last.abandoned)
        last.error.cause = cause;
}

void error_set_position(Position position, bool in_data)
{
    last.error.offset = position.offset;
    last.error.line = position.line;
    last.error.column = position.column;
    last.error.in_data = in_data;
}

void error_set_rule(size_t rule)
{
    last.error.rule = rule;
}

void error_set_pointer(const char *pointer)
{
    if (!reserve_texts())
        return;
    size_t length = strnlen(pointer, POINTER_SIZE - 1);
    last.error.pointer = memmove(last.texts->pointer, pointer, length);
    last.texts->pointer[length] = '\0';
}

ErrorState error_save(void)
{
    ErrorState saved = last;
    last.texts = NULL;
    return saved;
}

void error_restore(const ErrorState *saved)
{
    free(last.texts);
    last = *saved;
}

void error_discard(const ErrorState *saved)
{
    free(saved->texts);
}
