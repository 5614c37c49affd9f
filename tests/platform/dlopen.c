/*
 * The shared library as a plug-in. This program replaces malloc(), so that the loader's own
 * allocations fail along with the library's. Only glibc lets the replacement call the original,
 * and a sanitizer has a replacement of its own.
 */
#include "support/suite.h"

#include <arrexp/arrexp.h>
#include <dlfcn.h>
#include <limits.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

void *libc_malloc(size_t size) __asm__("__libc_malloc");

static _Thread_local bool starving;

void *malloc(size_t size)
{
    return starving ? NULL : libc_malloc(size);
}

static struct {
    void *handle;
    char *(*exp)(const char *expression, const char *data);
    const arrexp_error *(*last_error)(void);
} library;

/* ISO C has no cast from an object pointer to a function pointer. */
static void find(const char *name, void *function)
{
    void *address = dlsym(library.handle, name);
    require(address, "no %s", name);
    memcpy(function, (const void *)&address, sizeof address);
}

static void load(void)
{
    const char *path = getenv("ARREXP_SHARED");
    require(path, "ARREXP_SHARED must name the shared library");
    library.handle = dlopen(path, RTLD_NOW);
    require(library.handle, "%s", dlerror());
    find("arrexp_exp", (void *)&library.exp);
    find("arrexp_last_error", (void *)&library.last_error);
}

typedef struct {
    bool starving;
    arrexp_error_kind kind;
    char message[32];
} Attempt;

static void *attempt_to_fail(void *argument)
{
    Attempt *attempt = argument;
    starving = attempt->starving;
    free(library.exp("[\"error\", \"as asked\"]", "{}"));
    const arrexp_error *error = library.last_error();
    starving = false;
    attempt->kind = error->kind;
    (void)snprintf(attempt->message, sizeof attempt->message, "%s", error->message);
    return NULL;
}

static void *starve_and_recover(void *attempts)
{
    attempt_to_fail(attempts);
    return attempt_to_fail((Attempt *)attempts + 1);
}

START_TEST(a_first_call_without_memory_is_an_error)
{
    load();
    Attempt attempts[] = {{.starving = true}, {.starving = false}};
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, starve_and_recover, attempts), 0);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    ck_assert_int_eq(attempts[0].kind, ARREXP_ERROR_MEMORY);
    ck_assert_str_eq(attempts[0].message, "out of memory");
    ck_assert_int_eq(attempts[1].kind, ARREXP_ERROR_RUNTIME);
    ck_assert_str_eq(attempts[1].message, "as asked");
    ck_assert_int_eq(dlclose(library.handle), 0);
}

static sem_t has_failed, unloaded;

static void *fail_and_wait(void *attempt)
{
    attempt_to_fail(attempt);
    sem_post(&has_failed);
    sem_wait(&unloaded);
    return NULL;
}

static void outlive_the_library(void)
{
    load();
    ck_assert(sem_init(&has_failed, 0, 0) == 0 && sem_init(&unloaded, 0, 0) == 0);
    Attempt attempt = {0};
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, fail_and_wait, &attempt), 0);
    sem_wait(&has_failed);
    ck_assert_int_eq(dlclose(library.handle), 0);
    sem_post(&unloaded);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    ck_assert_str_eq(attempt.message, "as asked");
}

START_TEST(a_thread_outlives_the_library_and_leaks_nothing)
{
    enum {
        THREADS = 100,
        SLACK = 1000 /* bytes for each thread, which is a fifth of its error's texts */
    };
    outlive_the_library();
    size_t before = mallinfo2().uordblks;
    for (int i = 0; i < THREADS; i++)
        outlive_the_library();
#ifdef WITHOUT_THREADS
    (void)before; /* such a build is not told when a thread ends */
#else
    ck_assert_uint_lt(mallinfo2().uordblks, before + (size_t)THREADS * SLACK);
#endif
}

START_TEST(reloading_uses_up_no_keys_or_thread_local_storage)
{
    for (int i = 0; i <= PTHREAD_KEYS_MAX; i++) {
        load();
        require(dlclose(library.handle) == 0, "%s", dlerror());
    }
    pthread_key_t key;
    ck_assert_int_eq(pthread_key_create(&key, NULL), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_first_call_without_memory_is_an_error);
    tcase_add_test(tests, a_thread_outlives_the_library_and_leaks_nothing);
    tcase_add_test(tests, reloading_uses_up_no_keys_or_thread_local_storage);
}
