/* The computed patterns that a context has compiled. */
#ifndef OPS_PATTERN_CACHE_H
#define OPS_PATTERN_CACHE_H

#include "ops/pattern/pattern.h"
#include "runtime/context.h"

/* As pattern_compile(); the pattern lasts until the next call. */
const Pattern *pattern_cached(Context *context, Value text, unsigned flags, PatternFault *fault);

#endif
