#include "base/arena.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    FIRST_CHUNK = 1000,       /* small enough for malloc's per-thread cache */
    LARGEST_CHUNK = 64 << 20, /* where doubling stops */
    LARGEST_KEPT = 16 << 20,  /* one huge evaluation must not pin its memory for good */
};

/* Page faults are most of what a large evaluation costs. This is only advice, so it may fail. */
static void prefer_huge_pages(Chunk *chunk)
{
#ifdef MADV_HUGEPAGE
    const size_t page = 2 << 20;
    size_t skipped = -(uintptr_t)chunk->bytes % page;
    if (chunk->size >= 2 * page)
        madvise(chunk->bytes + skipped, (chunk->size - skipped) / page * page, MADV_HUGEPAGE);
#else
    (void)chunk;
#endif
}

bool arena_grow(Arena *arena, size_t size)
{
    size_t usual = FIRST_CHUNK;
    if (arena->chunk)
        usual = arena->chunk->size < LARGEST_CHUNK / 2 ? arena->chunk->size * 2 : LARGEST_CHUNK;
    if (size < usual)
        size = usual;
    Chunk *chunk = size < SIZE_MAX - sizeof *chunk ? malloc(sizeof *chunk + size) : NULL;
    if (!chunk) {
        error_out_of_memory();
        return false;
    }
    chunk->previous = arena->chunk;
    chunk->size = size;
    prefer_huge_pages(chunk);
    *arena = (Arena){chunk->bytes, chunk->bytes + size, chunk};
    return true;
}

static void free_chunks(Chunk *chunk)
{
    while (chunk) {
        Chunk *previous = chunk->previous;
        free(chunk);
        chunk = previous;
    }
}

void arena_shrink(Arena *arena)
{
    Chunk *kept = arena->chunk;
    while (kept->previous && kept->size > LARGEST_KEPT) {
        Chunk *previous = kept->previous;
        free(kept);
        kept = previous;
    }
    free_chunks(kept->previous);
    kept->previous = NULL;
    *arena = (Arena){kept->bytes, kept->bytes + kept->size, kept};
}

void arena_free(Arena *arena)
{
    free_chunks(arena->chunk);
    *arena = (Arena){0};
}

char *arena_copy(Arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc(arena, length + 1);
    if (copy) {
        memcpy(copy, text, length);
        copy[length] = '\0';
    }
    return copy;
}
