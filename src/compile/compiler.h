/* The state that the compiler's own files share. Operators see only compile/call.h. */
#ifndef COMPILE_COMPILER_H
#define COMPILE_COMPILER_H

#include "program/context.h"
#include "syntax/source.h"

typedef struct Compiler {
    Program *program;
    const Source *source;
    uint64_t cost;         /* the steps so far in the formula or loop body that is being compiled */
    unsigned attempts;     /* how many enclosing arguments have ROLE_ATTEMPT */
    uint64_t impure_calls; /* so far */
    const struct FusedBody *fused_body; /* the innermost one that is being compiled */
    uint32_t projection_count;
    Context folder;   /* evaluates constant calls */
    Budget fold_used; /* by the sources before this one */
} Compiler;

#endif
