/*
 * An evaluation pays for compiling a pattern the first time that it uses it, even if an earlier one
 * left it here. The patterns of earlier evaluations are always the first to be dropped, so the
 * steps that an evaluation takes do not depend on what the context did before.
 */
#include "ops/pattern/cache.h"

enum {
    ROWS = 64,
    WAYS = 4,                /* the patterns kept for one hash, with the last paid for first */
    LARGEST_CACHE = 4 << 20, /* bytes */
    LOOK_UP_STEPS = 4,
};

typedef struct {
    const Pattern *pattern; /* NULL in an empty entry */
    Value text;
    Budget cost;
    uint64_t evaluation; /* the last that paid for it */
    Arena arena;         /* holds the pattern and its text */
} Entry;

typedef struct {
    Entry rows[ROWS][WAYS];
    size_t size;
} PatternCache;

static void evict(PatternCache *cache, Entry *entry)
{
    cache->size -= entry->cost.memory;
    arena_free(&entry->arena);
    *entry = (Entry){0};
}

static void empty(void *contents)
{
    PatternCache *cache = contents;
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t way = 0; way < WAYS; way++)
            evict(cache, &cache->rows[row][way]);
    }
}

static const CacheKind cache_kind = {sizeof(PatternCache), empty};

/* Drops the patterns of earlier evaluations, and this one's too if they alone are too large. */
static void shrink(PatternCache *cache, uint64_t evaluation)
{
    for (size_t row = 0; row < ROWS; row++) {
        for (Entry *entry = cache->rows[row]; entry < cache->rows[row] + WAYS; entry++) {
            if (entry->evaluation != evaluation)
                evict(cache, entry);
        }
    }
    if (cache->size > LARGEST_CACHE)
        empty(cache);
}

static Entry *find(Entry *row, Value text, unsigned flags)
{
    for (Entry *entry = row; entry < row + WAYS && entry->pattern; entry++) {
        if (entry->pattern->flags == flags && same_text(entry->text, text))
            return entry;
    }
    return NULL;
}

/* The evaluation pays the steps. It must have the memory to spare, but gets that back. */
static bool compile_entry(Heap *payer, Value text, unsigned flags, Entry *entry,
                          PatternFault *fault)
{
    Heap heap = {.left = payer->left, .limits = payer->limits};
    const Pattern *pattern = pattern_compile(&heap, text, flags, fault);
    Value copy = pattern ? heap_copy(&heap, text.as.string, text.length) : FAILURE;
    Budget cost = {payer->left.steps - heap.left.steps, payer->left.memory - heap.left.memory};
    payer->left.steps = heap.left.steps;
    if (failed(copy)) {
        heap_free(&heap);
        return false;
    }
    *entry = (Entry){.pattern = pattern, .text = copy, .cost = cost, .arena = heap.arena};
    return true;
}

/* Pays as compile_entry() did. If the budget is short, only compiling again fails in its place. */
static bool pay_again(Heap *payer, const Entry *entry)
{
    return entry->cost.steps <= payer->left.steps && entry->cost.memory <= payer->left.memory &&
           heap_spend(payer, entry->cost.steps);
}

/* Moves a pattern that has just been paid for to the front of its row, from the place `old`. */
static void put_first(PatternCache *cache, Entry *row, Entry *old, Entry entry)
{
    if (old->pattern == entry.pattern) {
        cache->size -= entry.cost.memory;
        *old = (Entry){0};
    }
    evict(cache, old);
    memmove(row + 1, row, (size_t)(old - row) * sizeof *row);
    row[0] = (Entry){0};
    if (cache->size > LARGEST_CACHE)
        shrink(cache, entry.evaluation);
    row[0] = entry;
    cache->size += entry.cost.memory;
}

const Pattern *pattern_cached(Context *context, Value text, unsigned flags, PatternFault *fault)
{
    fault->what = NULL;
    Heap *heap = &context->heap;
    size_t hashed = text.length < MAX_PATTERN_SIZE ? text.length : MAX_PATTERN_SIZE;
    PatternCache *cache = context_cache(context, &cache_kind);
    if (!cache || !heap_spend(heap, LOOK_UP_STEPS + (1 + WAYS) * hashed / BYTES_PER_STEP))
        return NULL;
    Entry *row = cache->rows[(bytes_hash(text.as.string, hashed) + flags) % ROWS];
    Entry *found = find(row, text, flags);
    if (found && found->evaluation == context_evaluation(context))
        return found->pattern;
    Entry entry;
    if (found && pay_again(heap, found))
        entry = *found;
    else if (!compile_entry(heap, text, flags, &entry, fault))
        return NULL;
    entry.evaluation = context_evaluation(context);
    put_first(cache, row, found ? found : &row[WAYS - 1], entry);
    return entry.pattern;
}
