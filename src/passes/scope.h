/*
 * The names that are bound at one point of a walk over the AST. Each is a local, numbered by how
 * many are bound outside it.
 */
#ifndef PASSES_SCOPE_H
#define PASSES_SCOPE_H

#include "ast/ast.h"
#include "base/buffer.h"
#include "value/index.h"

#define NO_LOCAL UINT32_MAX

typedef struct {
    const Ast *name;
    Value shadowed; /* the name's entry in the table before it was bound */
    bool read;
} Binding;

/* A zeroed scope is empty and ready. */
typedef struct {
    Table names;     /* each holds its innermost local, or MISSING */
    Buffer bindings; /* a Binding for each local */
    Arena arena;
} Scope;

INLINE uint32_t scope_depth(const Scope *scope)
{
    return (uint32_t)(scope->bindings.length / sizeof(Binding));
}

INLINE Binding *scope_binding(const Scope *scope, uint32_t local)
{
    return (Binding *)(void *)scope->bindings.bytes + local;
}

/* Binds the names that come into scope at an argument. Those before it must be resolved. */
bool scope_bind_at(Scope *scope, const Ast *argument);

/* Unbinds all that were bound since the scope had this depth. */
void scope_unbind(Scope *scope, uint32_t depth);

/* The innermost local of a name; NO_LOCAL if there is none. */
uint32_t scope_find(const Scope *scope, Value name);

/* Leaves the scope empty and ready. */
void scope_free(Scope *scope);

#endif
