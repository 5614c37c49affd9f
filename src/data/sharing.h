/*
 * What the rules of a set share of their record. A value that one rule builds from the data is kept
 * for the others, but each pays for it at its first use. So a rule meets its limits where it would
 * alone, whichever rules ran before it.
 */
#ifndef DATA_SHARING_H
#define DATA_SHARING_H

#include "data/unbuilt.h"

/* Starts on a record, of which nothing is shared yet. */
bool sharing_open(Context *context);

/* As unbuilt_read(), for what one of the record's slots holds. */
Value sharing_read(Context *context, int32_t slot, Unbuilt part);

/* Searching a cJSON tree or deep in a text costs steps, which the rule that ran it has paid. */
void sharing_note_search(Context *context, const Field *field, uint64_t steps);

/* Pays for what other rules have searched on the way to a field's children. */
bool sharing_pay_searches(Context *context, const Field *field);

/* Notes that a slot is about to hold something that the next rule must not find there. */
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
