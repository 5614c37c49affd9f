#include "engine/context.h"

#include <stdlib.h>

Context *arrexp_context_new(void)
{
    Context *context = malloc(sizeof *context);
    if (!context) {
        error_out_of_memory();
        return NULL;
    }
    *context = (Context){.heap.limits = {DEFAULT_MAX_STEPS, DEFAULT_MAX_MEMORY},
                         .vector = scan_vector_path(0)};
    /* An arena that always has a chunk is quicker to reset. */
    if (arena_grow(&context->heap.arena, 0))
        return context;
    free(context);
    return NULL;
}

void context_release(Context *context)
{
    heap_free(&context->heap);
    buffer_free(&context->workspace);
    buffer_free(&context->json);
}

void arrexp_context_free(Context *context)
{
    if (context)
        context_release(context);
    free(context);
}
