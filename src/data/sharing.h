/*
 * A cache of the record's values for the rules of a set. A value that one rule builds is kept for
 * the others, but each is charged for it at its first use. So a rule reaches its limits exactly
 * where it would alone, whichever rules ran before it.
 */
#ifndef DATA_SHARING_H
#define DATA_SHARING_H

#include "data/unbuilt.h"

/* Empties the cache for a new record. */
bool sharing_open(Context *context);

/* As unbuilt_read(), but through the cache, for the value of one of the record's slots. */
Value sharing_read(Context *context, int32_t slot, Unbuilt part);

/* Records the steps that a search of a cJSON tree, or deep in a text, has cost the current rule. */
void sharing_note_search(Context *context, const Field *field, uint64_t steps);

/* Charges the current rule for the searches that others made to reach a field's children. */
bool sharing_charge_searches(Context *context, const Field *field);

/* Notes that a slot must be cleared before the next rule, so that each rule is charged for it. */
INLINE void sharing_touch(Context *context, int32_t slot)
{
    Sharing *sharing = &context->sharing;
    if (context->record.values[slot].length == 0) {
        assert(sharing->touched_count < context->program->info.variable_count);
        sharing->touched[sharing->touched_count++] = slot;
    }
}

INLINE void sharing_forget_reads(Context *context)
{
    Sharing *sharing = &context->sharing;
    while (UNLIKELY(sharing->touched_count))
        context->record.values[sharing->touched[--sharing->touched_count]] = MISSING;
}

#endif
