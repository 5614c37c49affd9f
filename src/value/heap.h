/*
 * The heap of one evaluation: an arena for its values, and the budgets of memory and steps that
 * sandbox it.
 *
 * Bytes are charged as they are requested, not as the arena allocates chunks. So a limit is reached
 * at the same point whether the context is new or has been used before.
 */
#ifndef VALUE_HEAP_H
#define VALUE_HEAP_H

#include "base/arena.h"
#include "base/bounds.h"
#include "base/buffer.h"
#include "value/value.h"

enum {
    BYTES_PER_STEP = 8, /* compared or skipped; writing costs a step for each byte */
    MOST_REWOUND = 1 << 20,
};

typedef struct {
    uint64_t steps;
    size_t memory;
} Budget;

typedef struct {
    Budget left;
    Budget limits; /* what there was at the start */
    Arena arena;
    Buffer scratch; /* a stack, for values whose size is not known until they are complete */
} Heap;

/* These two set the error and return false. */
COLD bool heap_out_of_steps(Heap *heap);
COLD bool heap_out_of_budget(const Heap *heap, size_t size);

/* Wraps an arena in a heap with no budgets, for work that is bounded by the size of its input. */
INLINE Heap heap_without_limits(Arena arena)
{
    Budget unlimited = {UINT64_MAX, SIZE_MAX};
    return (Heap){.left = unlimited, .limits = unlimited, .arena = arena};
}

void heap_free(Heap *heap);

/* A copy of the text as a string value. */
Value heap_copy(Heap *heap, const char *text, size_t length);

/* Moves text to a new chunk that has `extra` bytes after it. */
char *heap_relocate(Heap *heap, Value text, size_t extra);

INLINE bool heap_charge(Heap *heap, uint64_t steps)
{
    if (UNLIKELY(steps > heap->left.steps))
        return heap_out_of_steps(heap);
    heap->left.steps -= steps;
    return true;
}

INLINE bool heap_affords(const Heap *heap, uint64_t size)
{
    if (UNLIKELY(size > heap->left.memory || size > MAX_VALUE_SIZE))
        return heap_out_of_budget(heap, size > SIZE_MAX ? SIZE_MAX : (size_t)size);
    return true;
}

INLINE void *heap_alloc(Heap *heap, uint64_t size)
{
    if (!heap_affords(heap, size))
        return NULL;
    heap->left.memory -= (size_t)size;
    return arena_alloc(&heap->arena, (size_t)size);
}

/* Room for up to `size` bytes of text. Nothing may be allocated before heap_end_text(). */
INLINE char *heap_begin_text(Heap *heap, uint64_t size)
{
    if (!heap_affords(heap, size))
        return NULL;
    if (UNLIKELY(size >= arena_room(&heap->arena)) && !arena_grow(&heap->arena, (size_t)size + 1))
        return NULL;
    return heap->arena.cursor;
}

/* Whether `size` bytes can be written at the cursor without calling heap_begin_text(). */
INLINE bool heap_has_room(const Heap *heap, size_t size)
{
    return size < arena_room(&heap->arena) && size <= heap->left.memory;
}

/* Whether this string is the newest thing in the heap, so that it can grow where it is. */
INLINE bool heap_ends_with(const Heap *heap, Value text)
{
    return text.length && text.as.string + text.length == heap->arena.cursor;
}

/* As heap_begin_text(), to add to a string that the heap ends with. Returns the string's start. */
INLINE char *heap_resume_text(Heap *heap, Value text, uint64_t extra)
{
    if (!heap_affords(heap, extra + text.length > MAX_VALUE_SIZE ? extra + text.length : extra))
        return NULL;
    if (UNLIKELY(extra >= arena_room(&heap->arena)))
        return heap_relocate(heap, text, (size_t)extra);
    return heap->arena.cursor - text.length;
}

/* Makes a string of what was written, and charges a step and a byte for each new byte. */
INLINE Value heap_end_text(Heap *heap, const char *start, char *end)
{
    size_t added = (size_t)(end - heap->arena.cursor);
    assert(added < arena_room(&heap->arena) && added <= heap->left.memory);
    heap->arena.cursor = end;
    heap->left.memory -= added;
    return heap_charge(heap, added) ? make_string(start, (size_t)(end - start)) : FAILURE;
}

/* A position in the heap, for heap_rewind() to return to. */
typedef struct {
    size_t memory;
    char *cursor;
    const Chunk *chunk;
} HeapMark;

INLINE HeapMark heap_mark(const Heap *heap)
{
    return (HeapMark){heap->left.memory, heap->arena.cursor, heap->arena.chunk};
}

/*
 * Frees what was allocated since the mark, unless that is more than MOST_REWOUND bytes. If a new
 * chunk was started, the bytes cannot be reused, but they are still refunded so that the limit does
 * not depend on where chunks end. Chunks double in size, so that happens only a few times.
 */
INLINE void heap_rewind(Heap *heap, HeapMark mark)
{
    if (mark.memory - heap->left.memory > MOST_REWOUND)
        return;
    heap->left.memory = mark.memory;
    if (heap->arena.chunk == mark.chunk)
        heap->arena.cursor = mark.cursor;
}

#endif
