#include "cli/turns.h"

bool turns_await(Turns *turns, uint64_t number)
{
    pthread_mutex_lock(&turns->lock);
    while (turns->turn != number && !turns->stopped)
        pthread_cond_wait(&turns->passed, &turns->lock);
    bool stopped = turns->stopped;
    pthread_mutex_unlock(&turns->lock);
    return !stopped;
}

bool turns_leave(Turns *turns, uint64_t number, Harvest *harvest)
{
    pthread_mutex_lock(&turns->lock);
    bool leaves = !turns->stopped && number != turns->turn && number - turns->turn < turns->ahead;
    if (leaves) {
        size_t at = (size_t)(number % turns->ahead);
        Harvest empty = turns->left[at];
        turns->left[at] = *harvest;
        turns->is_left[at] = true;
        *harvest = empty;
    }
    pthread_mutex_unlock(&turns->lock);
    return leaves;
}

Harvest *turns_pass(Turns *turns)
{
    pthread_mutex_lock(&turns->lock);
    size_t at = (size_t)(++turns->turn % turns->ahead);
    bool is_left = turns->is_left[at];
    turns->is_left[at] = false;
    pthread_mutex_unlock(&turns->lock);
    if (is_left)
        return &turns->left[at];
    pthread_cond_broadcast(&turns->passed);
    return NULL;
}

void turns_stop(Turns *turns)
{
    pthread_mutex_lock(&turns->lock);
    turns->stopped = true;
    pthread_mutex_unlock(&turns->lock);
    pthread_cond_broadcast(&turns->passed);
}

void turns_free(Turns *turns)
{
    for (size_t i = 0; i < turns->ahead; i++)
        text_free(&turns->left[i].out);
}
