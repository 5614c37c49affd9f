/* The names bound around the expression being compiled. Each is a local, numbered by its depth. */
#ifndef COMPILE_SCOPE_H
#define COMPILE_SCOPE_H

#include "base/buffer.h"
#include "base/nearest.h"
#include "program/node.h"
#include "value/index.h"

#define NO_LOCAL UINT32_MAX

typedef struct {
    Value name;
    Value hidden;            /* what the name held before */
    const Origin *origin;    /* of the name */
    struct Projection *item; /* if the name is read through slots and not as a local */
    bool read;
} Binding;

/* A zeroed scope is empty and ready. */
typedef struct {
    Table names;     /* each holds its innermost local, or MISSING */
    Buffer bindings; /* a Binding for each local */
    Arena arena;
    size_t deepest;
} Scope;

uint32_t scope_depth(const Scope *scope);

/* Binds local number scope_depth(). The name's text must outlive the scope. */
bool scope_bind(Scope *scope, Value name, const Origin *origin);

/* Unbinds all that were bound since the scope had this depth. */
void scope_leave(Scope *scope, uint32_t depth);

/* The innermost local of a name, which is noted as read; NO_LOCAL if there is none. */
uint32_t scope_read(Scope *scope, Value name);

Binding *scope_binding(const Scope *scope, uint32_t local);

/* Offers the bound names; if `unprimed`, each without a prime at its end. */
void scope_offer(const Scope *scope, Nearest *nearest, bool unprimed);

/* Leaves it empty and ready. */
void scope_free(Scope *scope);

#endif
