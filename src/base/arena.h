/* Bump allocation from a chain of growing chunks. A zeroed arena is empty and ready. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/hints.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* AddressSanitizer checks only what comes from malloc(). gcc and clang announce it differently. */
#if !defined(__linux__) || defined(__SANITIZE_ADDRESS__)
#define ARENA_MAPS_LARGE_CHUNKS 0
#elif defined(__has_feature)
#define ARENA_MAPS_LARGE_CHUNKS (!__has_feature(address_sanitizer))
#else
#define ARENA_MAPS_LARGE_CHUNKS 1
#endif

enum {
    ARENA_ALIGN = 8
};

typedef struct Chunk {
    struct Chunk *previous;
    char *bytes; /* these follow the chunk, unless they are a mapping of their own */
    size_t size;
    size_t mapped; /* the length of that mapping, or 0 */
} Chunk;

typedef struct {
    char *cursor;
    char *end;
    Chunk *chunk;
} Arena;

/* Starts a new chunk of at least `size` bytes. Every function here sets the error if it fails. */
bool arena_grow(Arena *arena, size_t size);

/* Frees every chunk but the largest that is worth keeping. */
void arena_shrink(Arena *arena);

void arena_free(Arena *arena);

/* A NUL-terminated copy. */
char *arena_copy(Arena *arena, const char *text, size_t length);

INLINE size_t arena_room(const Arena *arena)
{
    return (size_t)((uintptr_t)arena->end - (uintptr_t)arena->cursor);
}

INLINE void *arena_alloc(Arena *arena, size_t size)
{
    if (UNLIKELY(size + ARENA_ALIGN > arena_room(arena)) && !arena_grow(arena, size + ARENA_ALIGN))
        return NULL;
    char *memory = arena->cursor + (-(uintptr_t)arena->cursor % ARENA_ALIGN);
    arena->cursor = memory + size;
    return memory;
}

/* Empties an arena that has a chunk. */
INLINE void arena_reset(Arena *arena)
{
    if (UNLIKELY(arena->chunk->previous))
        arena_shrink(arena);
    arena->cursor = arena->chunk->bytes;
}

#endif
