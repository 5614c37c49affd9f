/*
 * An arena's large chunks are separate mappings, so the advice to use huge pages ends when they are
 * freed.
 */
#include "base/arena.h"
#include "base/error.h"
#include "support/suite.h"

#include <malloc.h>
#include <sys/mman.h>

enum {
    LARGE = 8 << 20,
    TOO_LARGE_TO_KEEP = 32 << 20,
};

/* The linker sends calls to madvise here. They are not passed on, as the kernel may ignore them. */
int watched_madvise(void *start, size_t length, int advice) __asm__("__wrap_madvise");

static char *advised;

int watched_madvise(void *start, size_t length, int advice)
{
    ck_assert_int_eq(advice, MADV_HUGEPAGE);
    ck_assert_uint_gt(length, 0);
    advised = start;
    return 0;
}

static bool is_mapped(char *page)
{
    unsigned char resident;
    return mincore(page, 1, &resident) == 0;
}

/* Returns the start of the memory that was advised. */
static char *fill(Arena *arena, size_t size)
{
    advised = NULL;
    char *bytes = arena_alloc(arena, size);
    ck_assert_ptr_nonnull(bytes);
    memset(bytes, 'x', size);
    ck_assert(advised && is_mapped(advised));
    return advised;
}

START_TEST(advised_memory_goes_with_the_arena)
{
#ifdef M_MMAP_THRESHOLD
    /*
     * Once a host has freed a few large blocks, malloc starts to keep them in its heap, as set
     * here.
     */
    ck_assert(mallopt(M_MMAP_THRESHOLD, LARGE * 3 / 2) && mallopt(M_TRIM_THRESHOLD, LARGE * 8));
#endif
    Arena arena = {0};
    char *kept = fill(&arena, LARGE);
    char *dropped = fill(&arena, TOO_LARGE_TO_KEEP);
    arena_reset(&arena);
    ck_assert(is_mapped(kept) && !is_mapped(dropped));
    arena_free(&arena);
    ck_assert(!is_mapped(kept));
}

START_TEST(a_mapping_that_fails_is_an_error)
{
    Arena arena = {0};
    ck_assert(!arena_grow(&arena, SIZE_MAX - LARGE));
    ck_assert_int_eq(error_last()->kind, ARREXP_ERROR_MEMORY);
    ck_assert_ptr_null(arena.chunk);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, advised_memory_goes_with_the_arena);
    tcase_add_test(tests, a_mapping_that_fails_is_an_error);
}
