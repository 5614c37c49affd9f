#include "program/context.h"

#include <stdlib.h>

typedef struct Cache {
    struct Cache *next;
    const CacheKind *kind;
    max_align_t contents[];
} Cache;

Context *context_new(const OperatorTable *operators)
{
    Context *context = malloc(sizeof *context);
    if (!context) {
        error_out_of_memory();
        return NULL;
    }
    *context = (Context){.dispatch = operators->dispatch,
                         .heap.limits = {DEFAULT_MAX_STEPS, DEFAULT_MAX_MEMORY},
                         .path = scan_path(0)};
    /* An arena that always has a chunk is quicker to reset. */
    if (arena_grow(&context->heap.arena, 0))
        return context;
    free(context);
    return NULL;
}

bool context_lay_out(Context *context)
{
    const Program *program = context->program;
    size_t item_slots = (size_t)program->item_levels * ITEM_SLOTS;
    size_t values = program->local_count + item_slots + program->info.variable_count;
    size_t fields =
        program_field_count(program) > FEW_PLACES ? program_field_count(program) : FEW_PLACES;
    void *memory = buffer_reserve(
        &context->workspace,
        values * sizeof(Value) + fields * (sizeof(void *) + sizeof(bool)) + program->key_scratch);
    if (!memory)
        return false;
    Record *record = &context->record;
    context->laid_out = program->serial;
    context->locals = memory;
    record->values = context->locals + program->local_count + item_slots;
    record->places = (void *)(context->locals + values);
    record->searched = (void *)(record->places + fields);
    record->key_scratch = (char *)(record->searched + fields);
    return true;
}

ShapeWindow *context_window(Context *context)
{
    if (!context->window && (context->window = malloc(sizeof(ShapeWindow))) != NULL) {
        context->window->fill = context->path->fill;
        context->window->start = NULL;
        window_forget(context->window);
    }
    return context->window;
}

void *context_cache(Context *context, const CacheKind *kind)
{
    for (Cache *cache = context->caches; cache; cache = cache->next) {
        if (cache->kind == kind)
            return cache->contents;
    }
    Cache *cache = malloc(sizeof *cache + kind->size);
    if (!cache) {
        error_out_of_memory();
        return NULL;
    }
    cache->next = context->caches;
    cache->kind = kind;
    context->caches = cache;
    return memset(cache->contents, 0, kind->size);
}

void context_release(Context *context)
{
    while (context->caches) {
        Cache *cache = context->caches;
        context->caches = cache->next;
        if (cache->kind->release)
            cache->kind->release(cache->contents);
        free(cache);
    }
    heap_free(&context->heap);
    free(context->window);
    predictor_free(&context->predictor);
    for (size_t i = 0; i < ITEM_PREDICTORS; i++)
        predictor_free(&context->item_predictors[i]);
    buffer_free(&context->padded);
    buffer_free(&context->repaired);
    buffer_free(&context->workspace);
    buffer_free(&context->json);
    buffer_free(&context->candidates);
    buffer_free(&context->sharing.memory);
    arena_free(&context->sharing.arena);
}

void context_free(Context *context)
{
    if (context)
        context_release(context);
    free(context);
}
