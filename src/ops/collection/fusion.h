/*
 * Passes: the fast path of the loops.
 *
 * A pass goes through an array once, where it is, and sends each item through a few stages. A stage
 * is a `filter` or a `map`, and what comes out of the last goes to a total, such as `sum`. So
 * ["sum", ["map", ["filter", "$items", ...], ...]] builds no array at all, and the memory that one
 * item needed is used again for the next.
 *
 * The plain loops finish each stage before they start the next. Stages are therefore joined only if
 * they have no effects, and when one fails, those before it still go through the rest of the array,
 * because the plain loops would have met their errors first.
 */
#ifndef OPS_COLLECTION_FUSION_H
#define OPS_COLLECTION_FUSION_H

#include "compile/call.h"
#include "data/item.h"
#include "eval/eval.h"

enum {
    MOST_STAGES = 4,
    MOST_PASS_LEVELS = 8, /* a loop inside more passes than this is a plain one */
};

typedef struct {
    const Node *body;
    const Origin *origin; /* of the loop */
    Projection *item;     /* what the body reads; the stage after a filter shares the filter's */
    uint32_t cost;
    bool maps; /* the body's value takes the item's place; otherwise it says whether to keep it */
} Stage;

/* The table of a node that is evaluated as a pass. */
typedef struct {
    const Node *source;
    const Projection *item; /* of the source's items */
    uint32_t local;         /* the total of a `reduce` */
    bool joinable;          /* it gives an array, and its stages have no effects */
    uint32_t count;
    Stage stages[];
} Plan;

/* ---- Compiling ---- */

/* What a loop does with its body's value. */
typedef enum {
    LOOP_FILTERS,
    LOOP_MAPS,
    LOOP_TOTALS,
} LoopKind;

/*
 * Binds the item's name, compiles the next argument as the body, and plans a pass over the call's
 * first argument if it can. If so, is_planned() is true.
 */
bool plan_loop(Call *call, const Node *name, LoopKind kind);

/* Plans a pass over a total's one argument, which is compiled, if that would build less. */
bool plan_total(Call *call);

bool is_planned(Call *call);

/* ---- Evaluating ---- */

typedef struct {
    const Plan *plan;
    uint32_t count; /* the stages that still run */
    Value built;    /* the array, if it was built */
    Unbuilt array;
    Cursor cursor;
    HeapMark mark; /* at the start of the turn */
    Item item;
} Pass;

/* If this succeeds, pass_close() must follow. */
bool pass_open(Pass *pass, Context *context, const Node *node);

/*
 * Ends a pass with its result, and returns that, unless the stages that still run find an error in
 * the rest of the array.
 */
Value pass_close(Pass *pass, Context *context, Value result);

/* The same for a pass that has reached the end of its array. */
INLINE Value pass_finish(Pass *pass, Context *context, Value result)
{
    item_leave(context, &pass->item);
    return result;
}

/* Has a value of this turn outlive the turn. */
INLINE void pass_keep(Pass *pass, Value value)
{
    pass->item.pinned |= !is_number(value) && value.type != ARREXP_BOOLEAN;
}

/* Gives an error the place of `origin`, and stops all but the first `count` stages. */
COLD Value pass_fail(Pass *pass, const Origin *origin, uint32_t count);

/* Sends the open item through the stages. Gives MISSING if a filter drops it. */
INLINE Value pass_stages(Pass *pass, Context *context, bool wants_item)
{
    for (uint32_t i = 0; i < pass->count; i++) {
        const Stage *stage = &pass->plan->stages[i];
        if (!heap_spend(&context->heap, stage->cost))
            return pass_fail(pass, stage->origin, i);
        Value value = eval(context, stage->body);
        if (failed(value))
            return pass_fail(pass, NULL, i);
        if (!stage->maps) {
            if (!is_truthy(value))
                return MISSING;
            continue;
        }
        /* A lenient undefined would be null in an array. */
        if (UNLIKELY(value.type == ARREXP_MISSING))
            value = NULL_VALUE;
        if (i + 1 == pass->count)
            return value;
        item_open_value(&pass->item, stage[1].item, value);
    }
    if (!wants_item)
        return NULL_VALUE;
    Value *slot = pass->item.slots;
    Value item = is_plain_scalar(*slot) ? *slot : item_read(context, &pass->item, 0);
    return failed(item) ? pass_fail(pass, pass->plan->source->origin, 0) : item;
}

/*
 * What next comes out of the last stage; MISSING at the end. Without `wants_item`, null stands for
 * an item that would have to be built. The value holds until the next call, unless it is kept.
 */
INLINE Value pass_next(Pass *pass, Context *context, bool wants_item)
{
    for (;;) {
        if (UNLIKELY(context->heap.left.memory != pass->mark.memory)) {
            if (!pass->item.pinned)
                heap_rewind(&context->heap, pass->mark);
            pass->item.pinned = false;
            pass->mark = heap_mark(&context->heap);
        }
        ItemStatus status = item_open_next(context, &pass->item, pass->plan->item, &pass->cursor);
        if (status != ITEM_OPENED)
            return status == ITEM_NONE ? MISSING : pass_fail(pass, pass->plan->source->origin, 0);
        Value value = pass_stages(pass, context, wants_item);
        if (value.type != ARREXP_MISSING)
            return value;
    }
}

#endif
