/*
 * Passes results to the host's `on_result`, in order. The worker whose turn it is passes them on as
 * it makes them. Any other keeps them in its backlog, and waits for its turn when that is full,
 * when a result is an error, and at the end of its batch.
 */
#ifndef STREAM_DELIVERY_H
#define STREAM_DELIVERY_H

#include "stream/worker_state.h"

void delivery_start_batch(arrexp_worker *worker);
void delivery_end_batch(arrexp_worker *worker);

/* Stands in for the host's `take`, if it has none. Its state is the worker. */
unsigned delivery_take(void *state, const char *text, size_t length, arrexp_value value);

/* <arrexp/stream.h> describes these. */
bool delivery_send(arrexp_worker *worker, arrexp_value value);
bool delivery_await_turn(arrexp_worker *worker);

#endif
