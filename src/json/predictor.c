#include "json/predictor.h"

#include <stdlib.h>

enum {
    /* Missing and learning cost about ten times what a hit saves. */
    MISS_PENALTY = 10,
    PENALTY_BYTES = 4096, /* a longer record is penalized once for each of these */
    LARGEST_LEARNED = 256 << 10,
    SHORTEST_REST = 1 << 10,
    LONGEST_REST = 1 << 17,
};

void predictor_free(Predictor *predictor)
{
    free(predictor->memory);
}

static void start_rest(Predictor *predictor)
{
    predictor->resting = predictor->rest;
    predictor->rest *= predictor->rest < LONGEST_REST ? 2 : 1;
}

bool predictor_wake(Predictor *predictor)
{
    if (!predictor->memory) {
        char *memory = malloc(sizeof(Shapes) + _Alignof(Shapes));
        if (!memory) {
            predictor->resting = LONGEST_REST;
            return false;
        }
        predictor->memory = memory;
        predictor->shapes = (void *)(memory + -(uintptr_t)memory % _Alignof(Shapes));
    }
    /* The shapes that led to the rest may be gone from the data, so it starts afresh. */
    shapes_clear(predictor->shapes);
    predictor->credit = MOST_CREDIT;
    predictor->rest = predictor->rest ? predictor->rest : SHORTEST_REST;
    return true;
}

void predictor_penalize(Predictor *predictor, int32_t penalty)
{
    predictor->credit -= penalty;
    if (predictor->credit < 0)
        start_rest(predictor);
}

void predictor_learn(Predictor *predictor, const Wanted *wanted, const char *text, const char *end)
{
    size_t length = (size_t)(end - text);
    if (predictor->shapes->ran_out)
        return;
    if (length <= LARGEST_LEARNED && (*text == '{' || *text == '['))
        shapes_learn(predictor->shapes, wanted, text, end);
    predictor_penalize(predictor, MISS_PENALTY * (int32_t)(1 + length / PENALTY_BYTES));
}
