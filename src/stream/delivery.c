#include "stream/delivery.h"

#include "base/error.h"
#include "runtime/rules.h"

/* `on_result` writes JSON in a buffer of its own, since `take` may still be using the context's. */
INLINE void swap_json(arrexp_worker *worker)
{
    Buffer json = worker->context->json;
    worker->context->json = worker->other_json;
    worker->other_json = json;
}

/* A result's record is numbered within its batch until its turn comes. */
INLINE bool deliver(arrexp_worker *worker, arrexp_result result)
{
    result.record += worker->turns->records;
    swap_json(worker);
    worker->ended = !worker->options->on_result(&result, worker->options->user);
    swap_json(worker);
    return !worker->ended;
}

/* The record being taken may have failed, so the thread's error is kept. */
static void deliver_backlog(arrexp_worker *worker)
{
    ErrorState error = error_save();
    for (size_t i = 0; i < backlog_count(&worker->backlog) && !worker->ended; i++)
        deliver(worker, *backlog_at(&worker->backlog, i));
    error_restore(&error);
}

bool delivery_await_turn(arrexp_worker *worker)
{
    if (!worker->has_turn && !worker->ended) {
        worker->has_turn = turns_await(worker->turns, worker->number);
        worker->ended = !worker->has_turn;
        deliver_backlog(worker);
        backlog_clear(&worker->backlog);
    }
    return !worker->ended;
}

bool delivery_send(arrexp_worker *worker, Value value)
{
    if (!worker->options->on_result)
        return false;
    worker->result.value = value;
    if (!worker->has_turn && !worker->ended && backlog_add(&worker->backlog, &worker->result))
        return true;
    return delivery_await_turn(worker) && deliver(worker, worker->result);
}

unsigned delivery_take(void *state, const char *text, size_t length, Value value)
{
    (void)text;
    (void)length;
    arrexp_worker *worker = state;
    if (!worker->program->rules || failed(value)) {
        delivery_send(worker, value);
        return ARREXP_GO_ON;
    }
    do
        value = rules_next_match(worker->context, &worker->result.index);
    while (value.type != ARREXP_MISSING && delivery_send(worker, value));
    return ARREXP_GO_ON;
}

void delivery_start_batch(arrexp_worker *worker)
{
    worker->has_turn = false;
    worker->ended = false;
    /* What a program prints or traces must keep its order among the results, so it runs in turn. */
    bool speaks = worker->program->info.prints || worker->program->options.trace;
    if ((speaks && !worker->options->take) || turns_has_come(worker->turns, worker->number))
        delivery_await_turn(worker);
}

void delivery_end_batch(arrexp_worker *worker)
{
    if (backlog_count(&worker->backlog))
        delivery_await_turn(worker);
}
