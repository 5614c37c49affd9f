#include "support/shortage.h"

#include "base/arena.h"

void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
void real_free(void *memory) __asm__("__real_free");
bool real_arena_grow(Arena *arena, size_t size) __asm__("__real_arena_grow");
void *scarce_malloc(size_t size) __asm__("__wrap_malloc");
void *scarce_realloc(void *memory, size_t size) __asm__("__wrap_realloc");
void counted_free(void *memory) __asm__("__wrap_free");
bool scarce_arena_grow(Arena *arena, size_t size) __asm__("__wrap_arena_grow");

static size_t countdown; /* the allocation that takes this to 0 fails */
static ptrdiff_t live_blocks;

void shortage_start(size_t nth)
{
    countdown = nth;
}

bool shortage_stop(void)
{
    bool reached = countdown == 0;
    countdown = 0;
    return reached;
}

ptrdiff_t shortage_live_blocks(void)
{
    return live_blocks;
}

void *scarce_realloc(void *memory, size_t size)
{
    if (countdown && --countdown == 0)
        return NULL;
    live_blocks += memory == NULL;
    return real_realloc(memory, size);
}

void *scarce_malloc(size_t size)
{
    return scarce_realloc(NULL, size);
}

void counted_free(void *memory)
{
    live_blocks -= memory != NULL;
    real_free(memory);
}

/*
 * Grows an arena by no more than is needed, so that nearly every use of it is an allocation that
 * can fail.
 */
bool scarce_arena_grow(Arena *arena, size_t size)
{
    if (!real_arena_grow(arena, size))
        return false;
    arena->chunk->size = size;
    arena->end = arena->cursor + size;
    return true;
}
