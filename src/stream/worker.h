/* The loop in which one thread evaluates the records of a batch. */
#ifndef STREAM_WORKER_H
#define STREAM_WORKER_H

#include "stream/worker_state.h"

/* Returns false if memory runs out. Call worker_close() in either case. */
bool worker_open(arrexp_worker *worker, const arrexp_program *program, Turns *turns);
void worker_close(arrexp_worker *worker);

/* Evaluates each record of the worker's batch, and passes the values to the host. */
Tally worker_evaluate(arrexp_worker *worker);

/* The place of a byte of the batch, whose turn it must be. */
arrexp_place worker_place(arrexp_worker *worker, const char *at);

#endif
