/* An arena's chunks, which double in size. The large ones are mapped on huge pages. */
#include "base/arena.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

#if ARENA_MAPS_LARGE_CHUNKS
#include <sys/mman.h>
#endif

enum {
    FIRST_CHUNK = 1000,        /* small enough for malloc's per-thread cache */
    LARGEST_CHUNK = 64 << 20,  /* where doubling stops */
    LARGEST_KEPT = 16 << 20,   /* one huge evaluation must not pin its memory for good */
    SMALLEST_MAPPED = 4 << 20, /* wherever it starts, it holds a whole huge page of 2 MiB */
};

#if ARENA_MAPS_LARGE_CHUNKS
/*
 * Page faults are most of what a large evaluation costs, so it asks for huge pages. That advice
 * would outlive free(), so it is given only for a mapping of our own. The chunk itself still comes
 * from malloc(), where leak checkers can follow the chain.
 */
static Chunk *map_chunk(size_t size)
{
    Chunk *chunk = malloc(sizeof *chunk);
    if (!chunk)
        return NULL;
    char *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (bytes == MAP_FAILED) {
        free(chunk);
        return NULL;
    }
    madvise(bytes, size, MADV_HUGEPAGE); /* it is only advice, so it may fail */
    *chunk = (Chunk){.bytes = bytes, .size = size, .mapped = size};
    return chunk;
}
#endif

static Chunk *new_chunk(size_t size)
{
#if ARENA_MAPS_LARGE_CHUNKS
    if (size >= SMALLEST_MAPPED)
        return map_chunk(size);
#endif
    Chunk *chunk = size < SIZE_MAX - sizeof *chunk ? malloc(sizeof *chunk + size) : NULL;
    if (chunk)
        *chunk = (Chunk){.bytes = (char *)(chunk + 1), .size = size};
    return chunk;
}

/* Returns the chunk before it. */
static Chunk *free_chunk(Chunk *chunk)
{
    Chunk *previous = chunk->previous;
#if ARENA_MAPS_LARGE_CHUNKS
    if (chunk->mapped)
        munmap(chunk->bytes, chunk->mapped);
#endif
    free(chunk);
    return previous;
}

bool arena_grow(Arena *arena, size_t size)
{
    size_t usual = FIRST_CHUNK;
    if (arena->chunk)
        usual = arena->chunk->size < LARGEST_CHUNK / 2 ? arena->chunk->size * 2 : LARGEST_CHUNK;
    if (size < usual)
        size = usual;
    Chunk *chunk = new_chunk(size);
    if (!chunk) {
        error_out_of_memory();
        return false;
    }
    chunk->previous = arena->chunk;
    *arena = (Arena){chunk->bytes, chunk->bytes + size, chunk};
    return true;
}

static void free_chunks(Chunk *chunk)
{
    while (chunk)
        chunk = free_chunk(chunk);
}

void arena_shrink(Arena *arena)
{
    Chunk *kept = arena->chunk;
    while (kept->previous && kept->size > LARGEST_KEPT)
        kept = free_chunk(kept);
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
