#include "compile/scope.h"

Binding *scope_binding(const Scope *scope, uint32_t local)
{
    return (Binding *)(void *)scope->bindings.bytes + local;
}

uint32_t scope_depth(const Scope *scope)
{
    return (uint32_t)(scope->bindings.length / sizeof(Binding));
}

bool scope_bind(Scope *scope, Value name, const Origin *origin)
{
    Value *held = table_enter(&scope->names, &scope->arena, name);
    if (!held || !buffer_append(&scope->bindings, &(Binding){name, *held, origin, NULL, false},
                                sizeof(Binding)))
        return false;
    *held = make_ordinal(scope_depth(scope) - 1);
    if (scope_depth(scope) > scope->deepest)
        scope->deepest = scope_depth(scope);
    return true;
}

void scope_leave(Scope *scope, uint32_t depth)
{
    assert(depth <= scope_depth(scope));
    while (scope_depth(scope) > depth) {
        const Binding *binding = scope_binding(scope, scope_depth(scope) - 1);
        /* The name is in the table, so this allocates nothing. */
        *table_enter(&scope->names, &scope->arena, binding->name) = binding->hidden;
        scope->bindings.length -= sizeof(Binding);
    }
}

uint32_t scope_read(Scope *scope, Value name)
{
    const Value *held = table_find(&scope->names, name);
    if (!held || held->type == ARREXP_MISSING)
        return NO_LOCAL;
    scope_binding(scope, ordinal_of(held))->read = true;
    return ordinal_of(held);
}

void scope_offer(const Scope *scope, Nearest *nearest, bool unprimed)
{
    for (uint32_t local = scope_depth(scope); local-- > 0;) {
        Value name = scope_binding(scope, local)->name;
        size_t prime = unprimed && name.as.string[name.length - 1] == '\'';
        if (!nearest_offer(nearest, name.as.string, name.length - prime))
            break;
    }
}

void scope_free(Scope *scope)
{
    buffer_free(&scope->bindings);
    arena_free(&scope->arena);
    *scope = (Scope){0};
}
