#include "engine/scope.h"

static const Member *binding_at(const Scope *scope, uint32_t local)
{
    return (const Member *)(const void *)scope->bindings.bytes + local;
}

uint32_t scope_depth(const Scope *scope)
{
    return (uint32_t)(scope->bindings.length / sizeof(Member));
}

bool scope_bind(Scope *scope, Value name)
{
    Value *held = table_enter(&scope->names, &scope->arena, name);
    if (!held || !buffer_append(&scope->bindings, &(Member){name, *held}, sizeof(Member)))
        return false;
    *held = make_ordinal(scope_depth(scope) - 1);
    if (scope_depth(scope) > scope->deepest)
        scope->deepest = scope_depth(scope);
    return true;
}

void scope_leave(Scope *scope, uint32_t depth)
{
    while (scope_depth(scope) > depth) {
        const Member *binding = binding_at(scope, scope_depth(scope) - 1);
        /* The name is in the table, so this allocates nothing. */
        *table_enter(&scope->names, &scope->arena, binding->key) = binding->value;
        scope->bindings.length -= sizeof(Member);
    }
}

uint32_t scope_find(const Scope *scope, Value name)
{
    const Value *held = table_find(&scope->names, name);
    return held && held->type != ARREXP_MISSING ? ordinal_of(held) : NO_LOCAL;
}

void scope_offer(const Scope *scope, Nearest *nearest)
{
    for (uint32_t local = scope_depth(scope); local-- > 0;) {
        Value name = binding_at(scope, local)->key;
        if (!nearest_offer(nearest, name.as.string, name.length))
            break;
    }
}

void scope_free(Scope *scope)
{
    buffer_free(&scope->bindings);
    arena_free(&scope->arena);
}
