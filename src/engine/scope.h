/* The names bound around the expression being compiled. Each is a local, numbered by its depth. */
#ifndef ENGINE_SCOPE_H
#define ENGINE_SCOPE_H

#include "base/buffer.h"
#include "base/index.h"
#include "base/nearest.h"

#define NO_LOCAL UINT32_MAX

/* A zeroed scope is empty and ready. */
typedef struct {
    Table names;     /* each holds its innermost local, or MISSING */
    Buffer bindings; /* a Member for each local: its name, and what that name held before */
    Arena arena;
    size_t deepest;
} Scope;

uint32_t scope_depth(const Scope *scope);

/* Binds local number scope_depth(). The name's text must outlive the scope. */
bool scope_bind(Scope *scope, Value name);

/* Unbinds all that were bound since the scope had this depth. */
void scope_leave(Scope *scope, uint32_t depth);

uint32_t scope_find(const Scope *scope, Value name);
void scope_offer(const Scope *scope, Nearest *nearest);
void scope_free(Scope *scope);

#endif
