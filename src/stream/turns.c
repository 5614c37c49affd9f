#include "stream/turns.h"

#include "base/utf8.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static size_t count_newlines(const char *text, size_t length)
{
    /* A count that fits in a byte lets the compiler add sixteen at a time. */
    const size_t stretch = 240;
    size_t count = 0;
    size_t at = 0;
    for (; length - at >= stretch; at += stretch) {
        uint8_t newlines = 0;
        for (size_t i = 0; i < stretch; i++)
            newlines = (uint8_t)(newlines + (text[at + i] == '\n'));
        count += newlines;
    }
    for (; at < length; at++)
        count += text[at] == '\n';
    return count;
}

arrexp_place place_across(const char *text, size_t length)
{
    const char *newline = memrchr(text, '\n', length);
    size_t lines = newline ? (size_t)(newline + 1 - text) : 0;
    return (arrexp_place){count_newlines(text, lines), utf8_count(text + lines, length - lines)};
}

bool turns_init(Turns *turns, const arrexp_stream_options *options)
{
    /* Each worker can get two batches ahead of the one whose turn it is. */
    size_t count = 1 + 2 * (options->threads - 1);
    *turns = (Turns){
        .options = options, .slots = malloc(count * sizeof(Slot)), .monitor = monitor_new()};
    while (turns->slots && turns->slot_count < count) {
        void *share = malloc(options->share_size ? options->share_size : 1);
        if (!share)
            return false;
        turns->slots[turns->slot_count++] = (Slot){.share = memset(share, 0, options->share_size)};
    }
    return turns->slots && turns->monitor;
}

void turns_free(Turns *turns)
{
    for (size_t i = 0; i < turns->slot_count; i++) {
        if (turns->options->release)
            turns->options->release(turns->slots[i].share);
        free(turns->slots[i].share);
    }
    free(turns->slots);
    monitor_free(turns->monitor);
}

static Slot *slot_of(const Turns *turns, uint64_t number)
{
    return &turns->slots[number % turns->slot_count];
}

/* Waits until fewer than `distance` batches before this one are still to be merged. */
static bool await_within(Turns *turns, uint64_t number, size_t distance)
{
    monitor_lock(turns->monitor);
    assert(number >= turns->turn);
    while (number - turns->turn >= distance && !turns->stopped)
        monitor_wait(turns->monitor);
    bool stopped = turns->stopped;
    monitor_unlock(turns->monitor);
    return !stopped;
}

bool turns_has_come(Turns *turns, uint64_t number)
{
    monitor_lock(turns->monitor);
    bool has_come = number == turns->turn;
    monitor_unlock(turns->monitor);
    return has_come;
}

bool turns_await(Turns *turns, uint64_t number)
{
    return await_within(turns, number, 1);
}

Slot *turns_claim(Turns *turns, uint64_t number)
{
    return await_within(turns, number, turns->slot_count) ? slot_of(turns, number) : NULL;
}

/* Returns false if the stream must stop. */
static bool merge_slot(Turns *turns, const Slot *slot)
{
    const arrexp_stream_options *options = turns->options;
    turns->place = place_add(turns->place, slot->tally.extent);
    turns->records += slot->tally.records;
    bool merged =
        !options->merge || options->merge(slot->share, slot->tally.records, options->user);
    return merged && !slot->tally.stopped;
}

/* Ends a turn. Returns true if the next batch is ready, which makes its turn the caller's too. */
static bool pass_turn(Turns *turns, bool stop)
{
    monitor_lock(turns->monitor);
    turns->stopped = stop;
    Slot *next = slot_of(turns, ++turns->turn);
    bool ready = next->ready && !stop;
    next->ready = false;
    monitor_unlock(turns->monitor);
    monitor_wake_all(turns->monitor);
    return ready;
}

bool turns_submit(Turns *turns, uint64_t number)
{
    monitor_lock(turns->monitor);
    bool has_turn = number == turns->turn && !turns->stopped;
    slot_of(turns, number)->ready = !has_turn;
    monitor_unlock(turns->monitor);
    bool stop = false;
    while (has_turn) {
        stop = !merge_slot(turns, slot_of(turns, number++));
        has_turn = pass_turn(turns, stop);
    }
    return !stop;
}
