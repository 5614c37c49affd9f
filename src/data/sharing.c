#include "data/sharing.h"

typedef struct Shared {
    Value value; /* MISSING until it is built */
    Budget cost;
} Shared;

typedef struct SharedSearch {
    uint64_t steps;
    uint64_t charged_in; /* the last evaluation that was charged for them */
} SharedSearch;

bool sharing_open(Context *context)
{
    Sharing *sharing = &context->sharing;
    size_t slots = context->program->info.variable_count;
    size_t fields = program_field_count(context->program);
    size_t size = slots * (sizeof(Shared) + sizeof(int32_t)) + fields * sizeof(SharedSearch);
    void *memory = buffer_reserve(&sharing->memory, size);
    if (!memory)
        return false;
    sharing->values = memset(memory, 0, slots * sizeof(Shared));
    sharing->searches = (void *)(sharing->values + slots);
    sharing->costly = false;
    sharing->touched = (void *)(sharing->searches + fields);
    sharing->touched_count = 0;
    sharing->room = context->program->limits.memory;
    if (sharing->arena.chunk)
        arena_reset(&sharing->arena);
    return true;
}

void sharing_note_search(Context *context, const Field *field, uint64_t steps)
{
    Sharing *sharing = &context->sharing;
    if (!sharing->costly)
        memset(sharing->searches, 0, program_field_count(context->program) * sizeof(SharedSearch));
    sharing->costly = true;
    sharing->searches[field->id] = (SharedSearch){steps, context_evaluation(context)};
}

bool sharing_charge_searches(Context *context, const Field *field)
{
    for (; context->sharing.costly && field; field = field->parent) {
        SharedSearch *search = &context->sharing.searches[field->id];
        if (search->charged_in != context_evaluation(context) &&
            !heap_charge(&context->heap, search->steps))
            return false;
        search->charged_in = context_evaluation(context);
    }
    return true;
}

static void swap_arenas(Context *context)
{
    Arena own = context->heap.arena;
    context->heap.arena = context->sharing.arena;
    context->sharing.arena = own;
}

static Value build_shared(Context *context, Shared *shared, Unbuilt part)
{
    Sharing *sharing = &context->sharing;
    Budget before = context->heap.left;
    swap_arenas(context);
    Value value = unbuilt_read(context, part);
    swap_arenas(context);
    Budget cost = {before.steps - context->heap.left.steps,
                   before.memory - context->heap.left.memory};
    sharing->room -= cost.memory < sharing->room ? cost.memory : sharing->room;
    if (!failed(value))
        *shared = (Shared){value, cost};
    return value;
}

/*
 * Whether a value that once cost this much is certain to fit again. Reading a string needs room for
 * its escaped form first, which is up to six times as long. So near the limit, only reading the
 * value again can tell.
 */
static bool surely_fits(Budget cost, Budget left)
{
    return cost.steps <= left.steps && cost.memory <= left.memory / 6;
}

Value sharing_read(Context *context, int32_t slot, Unbuilt part)
{
    Shared *shared = &context->sharing.values[slot];
    Budget *left = &context->heap.left;
    Value value = shared->value;
    bool built = value.type != ARREXP_MISSING;
    if (!built && context->sharing.room) {
        value = build_shared(context, shared, part);
    } else if (built && surely_fits(shared->cost, *left)) {
        left->steps -= shared->cost.steps;
        left->memory -= shared->cost.memory;
    } else {
        value = unbuilt_read(context, part);
    }
    /* A scalar that cost nothing can stay in its slot for every rule. */
    bool stays = shared->value.type != ARREXP_MISSING && !shared->cost.steps &&
                 !shared->cost.memory && !context->sharing.costly;
    if (!failed(value) && !stays)
        sharing_touch(context, slot);
    return value;
}
