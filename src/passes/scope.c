#include "passes/scope.h"

static bool bind_name(Scope *scope, const Ast *name)
{
    assert(name->local == scope_depth(scope));
    Value *entry = table_enter(&scope->names, &scope->arena, name->value);
    if (!entry ||
        !buffer_append(&scope->bindings, &(Binding){name, *entry, false}, sizeof(Binding)))
        return ast_place(name);
    *entry = make_ordinal(name->local);
    return true;
}

bool scope_bind_at(Scope *scope, const Ast *argument)
{
    const Ast *first = argument->parent->args;
    /* A name of `let` is not in scope for its own value, but is for all that follows. */
    if (argument->role != ROLE_BODY)
        return argument - first < 2 || argument[-2].role != ROLE_NAME ||
               bind_name(scope, argument - 2);
    for (const Ast *earlier = first; earlier < argument; earlier++) {
        if (earlier->role == ROLE_NAME && !bind_name(scope, earlier))
            return false;
    }
    return true;
}

void scope_unbind(Scope *scope, uint32_t depth)
{
    assert(depth <= scope_depth(scope));
    while (scope_depth(scope) > depth) {
        const Binding *binding = scope_binding(scope, scope_depth(scope) - 1);
        /* The name is in the table, so this allocates nothing. */
        *table_enter(&scope->names, &scope->arena, binding->name->value) = binding->shadowed;
        scope->bindings.length -= sizeof(Binding);
    }
}

uint32_t scope_find(const Scope *scope, Value name)
{
    const Value *entry = name.type == ARREXP_STRING ? table_find(&scope->names, name) : NULL;
    return entry && entry->type != ARREXP_MISSING ? ordinal_of(entry) : NO_LOCAL;
}

void scope_free(Scope *scope)
{
    buffer_free(&scope->bindings);
    arena_free(&scope->arena);
    *scope = (Scope){0};
}
