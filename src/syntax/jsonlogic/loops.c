/*
 * Lowering the operators that go through an array. Each becomes the array expressions' own loop. If
 * the body reads the index, the loop goes through the indexes instead, and looks each item up.
 */
#include "syntax/jsonlogic/jsonlogic.h"

static const char array_name[] = "'array'";

typedef struct {
    const Operation *operation;
    Frame frame;
    cJSON *body;
    bool allows_null; /* as an empty array */
    bool named;       /* the array is needed more than once, so it is bound to a name */
    bool skips_first; /* the first item is where a `reduce` starts */
} Loop;

static bool lower_body(Loop *loop, bool is_condition)
{
    Operation inside = frame_enter(loop->operation, &loop->frame);
    loop->body = lower_argument(&inside, 1);
    if (is_condition)
        loop->body = as_condition(&inside, loop->body);
    loop->named |= loop->frame.indexed;
    return loop->body != NULL;
}

static cJSON *lower_source(const Loop *loop)
{
    const Operation *operation = loop->operation;
    cJSON *source = lower_argument(operation, 0);
    if (!source || node_is_of(operation->parser, source, TYPE_ARRAY))
        return source;
    cJSON *items = CALL(operation, "jsonlogic-items", source);
    return loop->allows_null && !operation->lenient ? node_add(items, open_aid(operation, "list"))
                                                    : items;
}

static cJSON *read_array(const Loop *loop)
{
    return loop->named ? read_name(loop->operation, array_name) : lower_source(loop);
}

static cJSON *bound_name(const Loop *loop, const char *word)
{
    return make_word(loop->operation, frame_name(&loop->frame, word).text);
}

static cJSON *look_up_item(const Loop *loop)
{
    const Operation *operation = loop->operation;
    return AID(operation, "at", AID(operation, "var", bound_name(loop, "index")), read_array(loop));
}

/* A call of the loop operator, with its first argument. */
static cJSON *start_loop(const Loop *loop, const char *name)
{
    const Operation *operation = loop->operation;
    cJSON *array = read_array(loop);
    if (loop->frame.indexed)
        array = AID(operation, "range", make_figure(operation, 0), AID(operation, "length", array));
    if (loop->skips_first)
        array = AID(operation, "slice", array, make_figure(operation, 1));
    return CALL(operation, name, array);
}

/* Adds the name that each turn binds, and the body. */
static cJSON *end_loop(const Loop *loop, cJSON *call)
{
    if (!loop->frame.indexed)
        return node_add(node_add(call, bound_name(loop, "item")), loop->body);
    cJSON *body =
        AID(loop->operation, "let", bound_name(loop, "item"), look_up_item(loop), loop->body);
    return node_add(node_add(call, bound_name(loop, "index")), body);
}

static cJSON *bind_array(const Loop *loop, cJSON *result)
{
    const Operation *operation = loop->operation;
    if (!loop->named || !result)
        return result;
    return AID(operation, "let", make_word(operation, array_name), lower_source(loop), result);
}

/* The community's `map` and `filter` take a null that is computed, but none that is written. */
static cJSON *lower_collecting(const Operation *operation, bool filters)
{
    if (!operation->lenient &&
        (cJSON_IsNull(operation->first) || cJSON_IsNull(operation->first->next)))
        return refuse_arguments(operation, "needs an array and a rule, but one of them is null");
    Loop loop = {.operation = operation, .frame = {.kind = FRAME_ITEM}, .allows_null = true};
    if (!lower_body(&loop, filters))
        return NULL;
    cJSON *call = end_loop(&loop, start_loop(&loop, filters ? "filter" : "map"));
    if (filters && loop.frame.indexed)
        call = AID(operation, "map", call, bound_name(&loop, "index"), look_up_item(&loop));
    return bind_array(&loop, call);
}

cJSON *lower_map(const Operation *operation)
{
    return lower_collecting(operation, false);
}

cJSON *lower_filter(const Operation *operation)
{
    return lower_collecting(operation, true);
}

/* The body of a `reduce`, inside a binding of all of its data. */
static cJSON *bind_pair(const Loop *loop)
{
    const Operation *operation = loop->operation;
    cJSON *pair =
        AID(operation, "dict", make_word(operation, "current"),
            AID(operation, "var", bound_name(loop, "item")), make_word(operation, "accumulator"),
            AID(operation, "var", bound_name(loop, "accumulator")));
    return AID(operation, "let", bound_name(loop, "pair"), pair, loop->body);
}

cJSON *lower_reduce(const Operation *operation)
{
    Loop loop = {.operation = operation, .frame = {.kind = FRAME_REDUCE}, .allows_null = true};
    loop.named = loop.skips_first = operation->count < 3 && !operation->lenient;
    if (!lower_body(&loop, false))
        return NULL;
    if (loop.frame.paired)
        loop.body = bind_pair(&loop);
    cJSON *start;
    if (loop.skips_first)
        start = AID(operation, "jsonlogic-val", read_array(&loop), make_figure(operation, 0));
    else
        start =
            operation->count < 3 ? make_atom(operation, cJSON_NULL) : lower_argument(operation, 2);
    cJSON *call = node_add(start_loop(&loop, "reduce"), start);
    return bind_array(&loop, end_loop(&loop, node_add(call, bound_name(&loop, "accumulator"))));
}

cJSON *lower_some(const Operation *operation)
{
    Loop loop = {.operation = operation, .frame = {.kind = FRAME_ITEM}};
    if (!lower_body(&loop, true))
        return NULL;
    return bind_array(&loop, end_loop(&loop, start_loop(&loop, "some")));
}

cJSON *lower_none(const Operation *operation)
{
    return CALL(operation, "!", lower_some(operation));
}

/*
 * An empty array fails `all`, so the array is needed twice. One that is only read from the data is
 * not bound to a name, and so can be gone through where it is, unbuilt.
 */
cJSON *lower_all(const Operation *operation)
{
    const cJSON *source = operation->first;
    bool plain = plain_path(operation, source, "var") || plain_path(operation, source, "val");
    Loop loop = {.operation = operation, .frame = {.kind = FRAME_ITEM}, .named = !plain};
    if (!lower_body(&loop, true))
        return NULL;
    cJSON *filled = AID(operation, "some", read_array(&loop), bound_name(&loop, "item"),
                        make_atom(operation, cJSON_True));
    cJSON *every = end_loop(&loop, start_loop(&loop, "every"));
    return bind_array(&loop, CALL(operation, "all", filled, every));
}
