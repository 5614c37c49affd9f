/* The heap's slow paths: its limit errors, and copying or moving text. */
#include "value/heap.h"

#include "base/error.h"

#include <inttypes.h>

bool heap_out_of_steps(Heap *heap)
{
    heap->left.steps = 0;
    error_set(ARREXP_ERROR_LIMIT, "the evaluation passes the limit of %" PRIu64 " steps",
              heap->limits.steps);
    error_set_cause(ARREXP_CAUSE_MAX_STEPS);
    return false;
}

bool heap_out_of_budget(const Heap *heap, size_t size)
{
    if (size <= heap->left.memory) {
        error_set(ARREXP_ERROR_LIMIT, "one value passes the size limit of 2 GiB");
        return false;
    }
    error_set(ARREXP_ERROR_LIMIT, "the evaluation passes the memory limit of %zu bytes",
              heap->limits.memory);
    error_set_cause(ARREXP_CAUSE_MAX_MEMORY);
    return false;
}

void heap_free(Heap *heap)
{
    arena_free(&heap->arena);
    buffer_free(&heap->scratch);
}

Value heap_copy(Heap *heap, const char *text, size_t length)
{
    char *copy = heap_begin_text(heap, length);
    return copy ? heap_end_text(heap, copy, bytes_copy(copy, text, length)) : FAILURE;
}

char *heap_relocate(Heap *heap, Value text, size_t extra)
{
    /* The chunk has 50% to spare, so that a string built piece by piece seldom moves. */
    if (!arena_grow(&heap->arena, (size_t)text.length + text.length / 2 + extra + 1))
        return NULL;
    char *start = heap->arena.cursor;
    heap->arena.cursor = bytes_copy(start, text.as.string, text.length);
    return start;
}
