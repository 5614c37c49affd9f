/* The error for a path that the data lacks, and the search for what its author meant. */
#ifndef RUNTIME_GAP_H
#define RUNTIME_GAP_H

#include "base/nearest.h"
#include "runtime/operator.h"
#include "syntax/spelling.h"

/* Where a path stopped. */
typedef struct {
    Value key;        /* the key that is not there */
    Value holder;     /* the name of what lacks it, or MISSING for the data itself */
    arrexp_type type; /* the type of what lacks it; MISSING if there is no data */
    bool holds_json;  /* it is a string that seems to be JSON */
    Keys path;        /* all of the path; empty if it is too long for a hint */
    size_t step;      /* the index of `key` in the path */
    Nearest nearest;
    size_t dotted_start, dotted_end; /* the keys that are one key of the data, joined by dots */
} Gap;

/* Offers a key of the object that holds key number `step` of the path. False if that is enough. */
bool gap_offer(Gap *gap, size_t step, Value key);

COLD Value fail_missing(Context *context, const Node *node, const Gap *gap);

#endif
