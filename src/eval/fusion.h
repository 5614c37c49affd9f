/*
 * Loop fusion, the fast path of the loops.
 *
 * A fused loop goes through an array once, in place, and sends each item through a few stages. A
 * stage is the body of a `filter` or a `map`, and a consumer such as `sum` takes what comes out of
 * the last one. So ["sum", ["map", ["filter", "$items", ...], ...]] builds no array at all, and the
 * memory that one item needed is reused for the next.
 *
 * The result must be that of the plain loops, which finish each stage before they start the next.
 * So stages are fused only if they have no side effects. And when a stage fails or a consumer stops
 * early, the earlier stages still run over the rest of the array, because the plain loops would
 * have reported their errors first.
 */
#ifndef EVAL_FUSION_H
#define EVAL_FUSION_H

#include "data/item.h"
#include "eval/eval.h"

typedef struct {
    const Node *body;
    const Ast *ast;   /* of the loop */
    Projection *item; /* what the body reads; the stage after a filter shares the filter's */
    uint32_t cost;
    bool maps; /* the body's value takes the item's place; otherwise it says whether to keep it */
} LoopStage;

/* What the compiler prepares for a fused loop. It is the node's table. */
typedef struct {
    const Node *source;
    const Projection *item; /* of the source's items */
    uint32_t local;         /* holds the total of a `reduce` */
    bool joinable;          /* it gives an array without side effects, so more can be fused to it */
    uint32_t count;
    LoopStage stages[];
} LoopPlan;

typedef struct {
    const LoopPlan *plan;
    const LoopStage *end; /* of the stages that still run */
    Value built;          /* the array, if it was built */
    Unbuilt array;
    Cursor cursor;
    HeapMark mark; /* at the start of the iteration */
    Item item;
} FusedLoop;

/* If this succeeds, fused_close() or fused_drain() must follow. */
bool fused_open(FusedLoop *loop, Context *context, const Node *node);

/*
 * Closes a loop that stopped early. It first runs the remaining stages over the rest of the array,
 * and returns `result` unless one of them fails.
 */
Value fused_drain(FusedLoop *loop, Context *context, Value result);

/* Closes a loop without reading any more items, and returns `result`. */
INLINE Value fused_close(FusedLoop *loop, Context *context, Value result)
{
    item_leave(context, &loop->item);
    return result;
}

/* Stops this iteration's memory from being reused, if the value might point into it. */
INLINE void fused_keep(FusedLoop *loop, Value value)
{
    loop->item.pinned |= !is_number(value) && value.type != ARREXP_BOOLEAN;
}

/* Places the error at `origin`, if there is one, and stops `stage` and those after it. */
COLD Value fused_fail(FusedLoop *loop, const Ast *ast, const LoopStage *stage);

/* The same for an item that could not be read, which stops every stage. */
COLD Value fused_fail_to_read(FusedLoop *loop);

/* Sends the current item through the stages. Returns MISSING if a filter drops it. */
INLINE Value fused_run_stages(FusedLoop *loop, Context *context, bool wants_item)
{
    for (const LoopStage *stage = loop->plan->stages; stage < loop->end; stage++) {
        if (!heap_charge(&context->heap, stage->cost))
            return fused_fail(loop, stage->ast, stage);
        Value value = eval(context, stage->body);
        if (failed(value))
            return fused_fail(loop, NULL, stage);
        if (!stage->maps) {
            if (!is_truthy(value))
                return MISSING;
            continue;
        }
        /* A plain `map` would store undefined in its array as null. */
        if (UNLIKELY(value.type == ARREXP_MISSING))
            value = NULL_VALUE;
        if (stage + 1 == loop->end)
            return value;
        item_open_value(&loop->item, stage[1].item, value);
    }
    if (!wants_item)
        return NULL_VALUE;
    Value *slot = loop->item.slots;
    Value item = is_plain_scalar(*slot) ? *slot : item_read(context, &loop->item, 0);
    return failed(item) ? fused_fail_to_read(loop) : item;
}

/*
 * Returns the next value to come out of the last stage, or MISSING at the end. Unless `wants_item`
 * is set, an item that passes the filters is not built, and null is returned in its place. The
 * value is valid until the next call, unless it is given to fused_keep().
 */
INLINE Value fused_next(FusedLoop *loop, Context *context, bool wants_item)
{
    for (;;) {
        if (UNLIKELY(context->heap.left.memory != loop->mark.memory)) {
            if (!loop->item.pinned)
                heap_rewind(&context->heap, loop->mark);
            loop->item.pinned = false;
            loop->mark = heap_mark(&context->heap);
        }
        ItemStatus status = item_open_next(context, &loop->item, loop->plan->item, &loop->cursor);
        if (status != ITEM_OPENED)
            return status == ITEM_NONE ? MISSING : fused_fail_to_read(loop);
        Value value = fused_run_stages(loop, context, wants_item);
        if (value.type != ARREXP_MISSING)
            return value;
    }
}

#endif
