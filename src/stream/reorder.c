#include "stream/reorder.h"

#include <stdlib.h>
#include <string.h>

bool reorder_init(ReorderBuffer *reorder, const arrexp_stream_options *options)
{
    /* Each worker can get two batches ahead of the head. */
    size_t count = 1 + 2 * (options->threads - 1);
    *reorder = (ReorderBuffer){.options = options, .slots = malloc(count * sizeof(ReorderSlot))};
    monitor_init(&reorder->monitor);
    while (reorder->slots && reorder->slot_count < count) {
        void *partial = malloc(options->share_size ? options->share_size : 1);
        if (!partial)
            return false;
        reorder->slots[reorder->slot_count++] =
            (ReorderSlot){.partial = memset(partial, 0, options->share_size)};
    }
    return reorder->slots != NULL;
}

void reorder_free(ReorderBuffer *reorder)
{
    for (size_t i = 0; i < reorder->slot_count; i++) {
        if (reorder->options->release)
            reorder->options->release(reorder->slots[i].partial);
        free(reorder->slots[i].partial);
    }
    free(reorder->slots);
    monitor_destroy(&reorder->monitor);
}

static ReorderSlot *slot_of(const ReorderBuffer *reorder, uint64_t number)
{
    return &reorder->slots[number % reorder->slot_count];
}

/* Waits until fewer than `distance` batches before this one are still to be merged. */
static bool await_within(ReorderBuffer *reorder, uint64_t number, size_t distance)
{
    monitor_lock(&reorder->monitor);
    assert(number >= reorder->head);
    while (number - reorder->head >= distance && !reorder->stopped)
        monitor_wait(&reorder->monitor);
    bool stopped = reorder->stopped;
    monitor_unlock(&reorder->monitor);
    return !stopped;
}

bool reorder_is_head(ReorderBuffer *reorder, uint64_t number)
{
    monitor_lock(&reorder->monitor);
    bool is_head = number == reorder->head;
    monitor_unlock(&reorder->monitor);
    return is_head;
}

bool reorder_await_head(ReorderBuffer *reorder, uint64_t number)
{
    return await_within(reorder, number, 1);
}

ReorderSlot *reorder_claim(ReorderBuffer *reorder, uint64_t number)
{
    return await_within(reorder, number, reorder->slot_count) ? slot_of(reorder, number) : NULL;
}

/* Returns false if the stream must stop. */
static bool merge_slot(ReorderBuffer *reorder, const ReorderSlot *slot)
{
    const arrexp_stream_options *options = reorder->options;
    reorder->place = place_add(reorder->place, slot->outcome.extent);
    reorder->records += slot->outcome.records;
    bool merged =
        !options->merge || options->merge(slot->partial, slot->outcome.records, options->user);
    return merged && !slot->outcome.stopped;
}

/* Returns true if the new head is ready, in which case the caller must merge that too. */
static bool advance_head(ReorderBuffer *reorder, bool stop)
{
    monitor_lock(&reorder->monitor);
    reorder->stopped = stop;
    ReorderSlot *next = slot_of(reorder, ++reorder->head);
    bool ready = next->ready && !stop;
    next->ready = false;
    monitor_unlock(&reorder->monitor);
    monitor_wake_all(&reorder->monitor);
    return ready;
}

bool reorder_submit(ReorderBuffer *reorder, uint64_t number)
{
    monitor_lock(&reorder->monitor);
    bool at_head = number == reorder->head && !reorder->stopped;
    slot_of(reorder, number)->ready = !at_head;
    monitor_unlock(&reorder->monitor);
    bool stop = false;
    while (at_head) {
        stop = !merge_slot(reorder, slot_of(reorder, number++));
        at_head = advance_head(reorder, stop);
    }
    return !stop;
}
