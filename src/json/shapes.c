/* Adds the shapes of records to the automaton, and keeps the predictor's score. */
#include "json/shapes.h"

#include "json/token.h"

#include <stdlib.h>

enum {
    MOST_ALTERNATIVES = 16, /* edges of one state; trying more is slower than not predicting */
    DEEPEST = 32,
    MOST_PENDING = 32,
    LONGEST_GAP = 16 * LITERAL_SIZE,
};

#define NO_EDGE UINT32_MAX

/* ---- Learning ------------------------------------------------------------------------------- */

typedef struct {
    const char *at;
    uint16_t place;
} PendingMark;

typedef struct {
    Shapes *shapes;
    const char *end;
    const char *gap; /* the start of the *gap*: the literal bytes since the last scalar */
    uint32_t state;  /* the state at the start of the gap */
    PendingMark marks[MOST_PENDING];
    size_t mark_count; /* in that gap */
} Learner;

/* A value's state, and what is wanted of it. */
typedef struct {
    uint32_t state;
    uint16_t place;
    const Wanted *wanted; /* NULL if it is not wanted */
} ShapeTarget;

static uint32_t new_edge(Shapes *shapes)
{
    if (shapes->edge_count == MOST_EDGES)
        return NO_EDGE;
    shapes->edges[shapes->edge_count] = (Edge){.mask = UNUSUAL_EDGE, .kind = EDGE_UNUSED};
    return shapes->edge_count++;
}

void shapes_clear(Shapes *shapes)
{
    memset(shapes->by_name, 0, sizeof shapes->by_name);
    shapes->edge_count = 0;
    new_edge(shapes);
}

static bool same_name(StateName a, StateName b)
{
    return a.key == b.key && a.parent == b.parent && a.place == b.place && a.in_array == b.in_array;
}

/* The state of a name, added if it is new; NO_EDGE if there is no room. */
static uint32_t state_named(Shapes *shapes, StateName name)
{
    size_t at = (size_t)hash_mix((uint64_t)name.parent << 32 | name.key);
    for (size_t probes = 0; probes < MAX_PROBES; probes++, at++) {
        uint16_t *cell = &shapes->by_name[at % COUNT_OF(shapes->by_name)];
        if (*cell && !same_name(shapes->names[*cell], name))
            continue;
        uint32_t state = *cell ? *cell : new_edge(shapes);
        if (state != NO_EDGE) {
            shapes->names[state] = name;
            *cell = (uint16_t)state;
        }
        return state;
    }
    return NO_EDGE;
}

static bool same_edge(const Edge *a, const Edge *b)
{
    return a->kind == b->kind && a->length == b->length &&
           memcmp(a->literal, b->literal, a->length) == 0;
}

/* Gives a state an edge, unless it has it already. Returns where the edge leads, or NO_EDGE. */
static uint32_t add_edge(Shapes *shapes, uint32_t state, const Edge *edge)
{
    Edge *last = &shapes->edges[state];
    size_t count = 1;
    for (; !same_edge(last, edge) && last->alternative; count++)
        last = &shapes->edges[last->alternative];
    if (same_edge(last, edge))
        return (uint32_t)(last->next - shapes->edges);
    if (count == MOST_ALTERNATIVES || shapes->edge_count + 2 > MOST_EDGES)
        return NO_EDGE;
    const Edge *next = edge->kind == EDGE_MORE ? &shapes->edges[new_edge(shapes)] : edge->next;
    if (last->kind != EDGE_UNUSED) {
        last->alternative = (uint16_t)new_edge(shapes);
        last = &shapes->edges[last->alternative];
    }
    *last = *edge;
    last->next = next;
    return (uint32_t)(next - shapes->edges);
}

/*
 * Makes an edge of the next bytes of the gap, which ends at `stop`, and of the marks in them. It is
 * EDGE_MORE unless that is all of them.
 */
static Edge cut_edge(Learner *learner, size_t *mark, const char *stop, const Edge *last)
{
    const char *start = learner->gap;
    const char *end = stop - start > LITERAL_SIZE ? start + LITERAL_SIZE : stop;
    Edge edge = {.kind = EDGE_MORE};
    for (; *mark < learner->mark_count && (learner->marks[*mark].at < end || end == stop);
         ++*mark) {
        if (edge.mark_count == MOST_MARKS) {
            end = learner->marks[*mark].at;
            break;
        }
        edge.mark_places[edge.mark_count] = learner->marks[*mark].place;
        edge.mark_offsets[edge.mark_count++] = (uint8_t)(learner->marks[*mark].at - start);
    }
    if (end == stop && *mark == learner->mark_count) {
        edge.kind = last->kind == EDGE_SCALAR && edge.mark_count ? EDGE_MARKED_SCALAR : last->kind;
        edge.next = last->next;
        edge.place = last->place;
    }
    edge.length = (uint8_t)(end - start);
    assert(edge.length <= LITERAL_SIZE);
    edge.mask = ((UINT64_C(1) << edge.length) - 1) | (edge.kind == EDGE_SCALAR ? 0 : UNUSUAL_EDGE);
    memcpy(edge.literal, start, edge.length);
    learner->gap = end;
    return edge;
}

/* Adds the edges for the gap that ends at `stop`. The final one takes its kind from `last`. */
static bool close_gap(Learner *learner, const char *stop, const Edge *last)
{
    if (stop - learner->gap > LONGEST_GAP)
        return false;
    size_t mark = 0;
    Edge edge;
    do {
        edge = cut_edge(learner, &mark, stop, last);
        learner->state = add_edge(learner->shapes, learner->state, &edge);
    } while (edge.kind == EDGE_MORE && learner->state != NO_EDGE);
    learner->mark_count = 0;
    return learner->state != NO_EDGE;
}

static bool add_mark(Learner *learner, const char *at, uint16_t place)
{
    if (learner->mark_count == MOST_PENDING)
        return false;
    learner->marks[learner->mark_count++] = (PendingMark){at, place};
    return true;
}

static ShapeTarget child_of(Learner *learner, ShapeTarget parent, const Value *entry, uint32_t key,
                            bool in_array)
{
    uint16_t place = entry ? (uint16_t)ordinal_of(entry) : 0;
    StateName name = {key, (uint16_t)parent.state, place, in_array};
    return (ShapeTarget){state_named(learner->shapes, name), place,
                         entry ? wanted_under(entry) : NULL};
}

/* The items after the last one that is wanted all share a state. */
static ShapeTarget item_of(Learner *learner, ShapeTarget array, uint32_t position)
{
    uint32_t distinct = array.wanted ? array.wanted->items : 0;
    if (position >= distinct)
        return child_of(learner, array, NULL, distinct, true);
    return child_of(learner, array, wanted_item(array.wanted, position), position, true);
}

/* Moves `at` from a key to its value. Gives up on an escaped key, which might be wanted. */
static ShapeTarget member_of(Learner *learner, ShapeTarget object, const char **at)
{
    bool escaped;
    const char *close = walk_string(*at, learner->end, &escaped);
    Value key = make_string(*at + 1, (size_t)(close - *at - 1));
    *at = walk_next(close + 1);
    bool searched = object.wanted && object.wanted->keys.count;
    if (searched && escaped)
        return (ShapeTarget){.state = NO_EDGE};
    const Value *entry = searched ? table_find(&object.wanted->keys, key) : NULL;
    return child_of(learner, object, entry, bytes_hash(key.as.string, key.length), false);
}

/* Returns the end of the value, or NULL where learning stops. The edges added so far are kept. */
static const char *learn_value(Learner *learner, const char *at, ShapeTarget target, int depth)
{
    bool container = *at == '{' || *at == '[';
    bool marked = target.place && (container || target.wanted->keys.count);
    if (target.state == NO_EDGE || depth > DEEPEST ||
        (marked && !add_mark(learner, at, target.place)))
        return NULL;
    if (!container) {
        if (!close_gap(learner, at,
                       &(Edge){.kind = EDGE_SCALAR,
                               .next = &learner->shapes->edges[target.state],
                               .place = target.place}))
            return NULL;
        learner->gap = walk_value(at, learner->end);
        return learner->gap;
    }
    bool array = *at == '[';
    at = walk_next(at + 1);
    for (uint32_t position = 0; *at != ']' && *at != '}'; position++) {
        ShapeTarget child =
            array ? item_of(learner, target, position) : member_of(learner, target, &at);
        at = learn_value(learner, at, child, depth + 1);
        if (!at)
            return NULL;
        at = walk_next(at);
    }
    return at + 1;
}

void shapes_learn(Shapes *shapes, const Wanted *wanted, const char *text, const char *end)
{
    assert(*text == '{' || *text == '[');
    Learner learner = {.shapes = shapes, .end = end, .gap = text};
    const char *after = learn_value(&learner, text, (ShapeTarget){.wanted = wanted}, 0);
    if (after)
        close_gap(&learner, after, &(Edge){.kind = EDGE_END, .next = shapes->edges});
}

/* ---- The predictor -------------------------------------------------------------------------- */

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
