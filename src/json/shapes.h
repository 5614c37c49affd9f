/*
 * An automaton that knows the shapes of the records seen so far, and the predictor that uses it. A
 * *shape* is the keys and punctuation of a record, without its scalars.
 *
 * A JSON text is a series of scalars with literal bytes between them, such as `,"site":{"lat":`. In
 * a stream those bytes hardly vary. A state of the automaton is a place in the tree of keys, and
 * stands for "a scalar has just ended here". Each of its edges holds the bytes that were seen to
 * follow, and leads to the state of the next scalar. One compare then checks a key, its punctuation
 * and any brackets, and says which field comes next.
 *
 * A state fixes every bracket that is open, and each edge was taken from valid text. So any walk
 * from the first state to an end spells valid JSON, even one that no record has made before. That
 * is how optional keys and arrays of any length cost only a few edges.
 */
#ifndef JSON_SHAPES_H
#define JSON_SHAPES_H

#include "json/wanted.h"

enum {
    LITERAL_SIZE = 32, /* what one AVX2 compare checks; a longer literal takes several edges */
    MOST_MARKS = 3,
    MOST_EDGES = 2048,
    WINDOW_SIZE = 4096,
    LONGEST_RUN = 56, /* the bits left of a 64-bit load after a shift by up to 7, rounded down */
    /* A transition reads a literal, and then 64 of the window's bits for the scalar after it. */
    TRANSITION_REACH = LITERAL_SIZE + 1 + 64,
    SHAPE_PADDING = TRANSITION_REACH + 64, /* a window is a whole number of 64-byte registers */
};

/* What follows an edge's literal. */
typedef enum {
    EDGE_UNUSED, /* the state has no edges yet */
    EDGE_SCALAR,
    EDGE_MARKED_SCALAR, /* the same, on an edge that has marks */
    EDGE_MORE,          /* more literal bytes */
    EDGE_END,
} EdgeKind;

/* An edge fills one cache line. A state is the index of its first edge; the start state is 0. */
typedef struct Edge {
    _Alignas(64) char literal[LITERAL_SIZE];
    const struct Edge *next;
    /*
     * A bit for each byte of the literal. Unless the kind is EDGE_SCALAR, the bit above those is
     * set too, so that one test of a compare's result picks out the usual transition.
     */
    uint64_t mask;
    uint16_t alternative; /* the index of the state's next edge, or 0 */
    uint16_t place;       /* the scalar's index among a search's places; 0 if it is not wanted */
    uint8_t length;
    uint8_t kind;
    /* Marks note the wanted values that start in the literal, or that have wanted children. */
    uint8_t mark_count;
    uint8_t mark_offsets[MOST_MARKS];
    uint16_t mark_places[MOST_MARKS];
} Edge;

/* Sentinel bits that end every run of bytes. There are two, since a number may have a point. */
#define RUN_ENDS (UINT64_C(3) << LONGEST_RUN)

#define UNUSUAL_EDGE (UINT64_C(1) << LITERAL_SIZE)

/* The identity of a state. Keys with the same hash may share a state, which does no harm. */
typedef struct {
    uint32_t key; /* a key's hash, or a position in an array */
    uint16_t parent;
    uint16_t place;
    bool in_array;
} StateName;

typedef struct {
    Edge edges[MOST_EDGES];
    StateName names[MOST_EDGES];      /* by state */
    uint16_t by_name[2 * MOST_EDGES]; /* states, by the hash of their names; 0 is an empty cell */
    uint32_t edge_count;
    /* These describe the last walk. */
    size_t detours; /* wrong edges tried, and characters that were checked one at a time */
    bool ran_out;   /* it came too near the end of the readable bytes */
} Shapes;

typedef struct ShapeWindow ShapeWindow;

/* Notes the bits for up to `size` bytes of text, and returns how many bytes it has covered. */
typedef size_t WindowFill(ShapeWindow *window, const char *text, size_t size);

/*
 * A stretch of text, with a bit for each byte that can end a scalar. Each transition must wait for
 * the end of the scalar before it, and reading these bits takes a third of the time that loading
 * and comparing a register does.
 */
struct ShapeWindow {
    WindowFill *fill;
    const char *start;
    size_t limit; /* a transition may start at any offset below this */
    uint8_t string_stops[WINDOW_SIZE / 8];
    uint8_t not_digits[WINDOW_SIZE / 8];
};

/* This must be called whenever the text may have changed. */
INLINE void window_forget(ShapeWindow *window)
{
    window->limit = 0;
}

void shapes_clear(Shapes *shapes);

/* Learns a valid array or object, as far as there is room. Clear the shapes if `wanted` changes. */
void shapes_learn(Shapes *shapes, const Wanted *wanted, const char *text, const char *end);

/*
 * Walks the array or object at `text`, and returns its end if it has a known shape. It is then
 * valid, and the place of every wanted value in it, at any depth, is noted. The places must start
 * as NULL, and place 0 is scratch. A result of NULL does not mean that the text is invalid, and
 * leaves the places undefined.
 *
 * No byte from `readable` on is read, and the last SHAPE_PADDING before it may not be matched.
 */
typedef const char *ShapeWalk(Shapes *shapes, ShapeWindow *window, const char *text,
                              const char *readable, const void **places);

ShapeWalk shapes_walk_portable;
WindowFill window_fill_portable;

#if defined(__x86_64__)
ShapeWalk shapes_walk_avx2;
WindowFill window_fill_avx2;
WindowFill window_fill_avx512;
#endif

/* ---- The predictor -------------------------------------------------------------------------- */

/*
 * The predictor decides when the automaton is worth using. It skips the first few records, so a
 * single evaluation costs nothing extra. When it has missed too often it *rests*, with exponential
 * backoff, so irregular data costs little extra. Whether a record was predicted never shows in a
 * result.
 */

/* A zeroed predictor is ready. */
typedef struct {
    uintptr_t owner;  /* identifies the wanted keys that it has learned with */
    uint32_t resting; /* how many more records it will skip */
    uint32_t rest;    /* how long its next rest will be; 0 until it first runs for this owner */
    int32_t credit;   /* it rests when this runs out */
    Shapes *shapes;   /* NULL until it is first needed */
    void *memory;     /* the allocation that holds them */
} Predictor;

enum {
    WARM_UP_RECORDS = 8,
    MOST_CREDIT = 2000,
    DETOUR_BYTES = 12, /* the scanner reads about this many in the time of one detour */
    DETOUR_PENALTY = 2,
    MOST_PREDICTED_PLACES = UINT16_MAX,
};

void predictor_free(Predictor *predictor);

/* Ends a rest. If memory is short, the predictor just rests again. */
bool predictor_wake(Predictor *predictor);

/* Takes away credit, and starts a rest if none is left. */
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

/* Runs the walk for a predictor that is ready, and scores the result. */
INLINE const char *predict(Predictor *predictor, ShapeWalk *walk, ShapeWindow *window,
                           const char *text, const char *readable, const void **places)
{
    const char *end = walk(predictor->shapes, window, text, readable, places);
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
