/*
 * Decides when the automaton of shapes is worth using. It stays out of the first few records, so a
 * single evaluation pays nothing, and it rests when it has missed too often, so shapeless data pays
 * little. Whether a record was predicted never shows in a result.
 */
#ifndef JSON_PREDICTOR_H
#define JSON_PREDICTOR_H

#include "json/scan.h"
#include "json/shapes.h"

/* A zeroed predictor is ready. */
typedef struct {
    uintptr_t owner;  /* stands for the wanted keys that it has learned with */
    uint32_t resting; /* how many more records it will stay out of */
    uint32_t rest;    /* how long its next rest will be; 0 before it has worked for this owner */
    int32_t credit;   /* it rests when this runs out */
    Shapes *shapes;   /* NULL until it is first needed */
    void *memory;     /* the allocation that holds them */
} Predictor;

enum {
    WARM_UP_RECORDS = 8,
    MOST_CREDIT = 2000,
    DETOUR_BYTES = 12, /* the plain scanner reads about this many in the time of one detour */
    DETOUR_PENALTY = 2,
    MOST_PREDICTED_PLACES = UINT16_MAX,
};

void predictor_free(Predictor *predictor);

/* Ends a rest. If memory is short, the predictor just rests again. */
bool predictor_wake(Predictor *predictor);

void predictor_penalize(Predictor *predictor, int32_t penalty);

/* Whether to predict the next record. `owner` is not 0, and changes when the wanted keys do. */
INLINE bool predictor_is_ready(Predictor *predictor, uintptr_t owner)
{
    if (UNLIKELY(predictor->owner != owner)) {
        predictor->owner = owner;
        predictor->resting = WARM_UP_RECORDS;
        predictor->rest = 0;
    }
    return LIKELY(!predictor->resting) || (--predictor->resting == 0 && predictor_wake(predictor));
}

/* As a ShapeWalk, for a predictor that is ready. */
INLINE const char *predict(Predictor *predictor, const ScanPath *path, Window *window,
                           const char *text, const char *readable, const void **places)
{
    const char *end = path->walk(predictor->shapes, window, text, readable, places);
    if (LIKELY(end)) {
        if (UNLIKELY(predictor->shapes->detours * DETOUR_BYTES > (size_t)(end - text)))
            predictor_penalize(predictor, DETOUR_PENALTY);
        else
            predictor->credit += predictor->credit < MOST_CREDIT;
    }
    return end;
}

/* Learns from valid text, which predict() has just missed. */
void predictor_learn(Predictor *predictor, const Wanted *wanted, const char *text, const char *end);

#endif
