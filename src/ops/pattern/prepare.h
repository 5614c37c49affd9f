/* From a call's arguments to a compiled pattern: once for a constant, or else through a cache. */
#ifndef OPS_PATTERN_PREPARE_H
#define OPS_PATTERN_PREPARE_H

#include "compile/call.h"
#include "ops/pattern/dfa.h"
#include "ops/pattern/search.h"

/* In every operator the pattern is argument 1. The flags come after all the required ones. */
enum {
    PATTERN_ARGUMENT = 1
};

/* A node's table, if its pattern and its flags are constant. */
typedef struct {
    const Pattern *pattern;
    const Dfa *dfa; /* or NULL */
} KnownPattern;

/* Compiles a call's arguments and, if it can, its pattern. */
bool prepare_call(Call *call, bool wants_dfa);

/* Starts a search with the call's pattern, given all its arguments. The error is placed. */
bool prepare_search(Context *context, const Node *node, const Value *args, PatternSearch *search);

#endif
