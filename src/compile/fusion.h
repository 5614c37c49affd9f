/*
 * Plans fused loops, which eval/fusion.h describes and runs. A loop is fused with the `filter` or
 * `map` that gives it its array, and the paths that its body reads from the item become slots.
 */
#ifndef COMPILE_FUSION_H
#define COMPILE_FUSION_H

#include "compile/call.h"
#include "eval/fusion.h"

/* The body of a fused loop, while it is being compiled. */
typedef struct FusedBody {
    const struct FusedBody *outer;
    uint32_t local;        /* the item's name */
    Projection *item;      /* NULL if the loop stays plain */
    uint64_t impure_calls; /* before the body */
} FusedBody;

/* Put these around the compiling of any loop's body, and tell the second whether that worked. */
bool fusion_begin_body(Call *call, FusedBody *body, uint32_t local);
bool fusion_end_body(Call *call, const FusedBody *body, bool compiled);

/* If a node's bound name is the item of a fused loop, this makes the node read the item's slots. */
bool fusion_read_item(const struct Compiler *compiler, Node *node);

/* A `build` for `sum` and `length`, which fuses the call if that saves building an array. */
bool fuse_total(Call *call);

/* A `fits` for the variant that runs the plan. */
bool is_fused(Call *call);

#endif
