/*
 * The first pass, which builds the AST from a front end's cJSON tree. It finds each call's
 * operator, checks the arguments against its signature, and decides what each name refers to.
 */
#ifndef PASSES_RESOLVE_H
#define PASSES_RESOLVE_H

#include "passes/scope.h"
#include "program/operator.h"
#include "syntax/source.h"

/* Set the first two fields, and leave the rest zeroed. */
typedef struct {
    const OperatorTable *operators;
    Arena *arena; /* receives the trees */
    const Source *source;
    Position position; /* of the last node, from which the next is counted */
    uint32_t next_id;
    uint32_t local_count; /* the most names that have been bound at once */
    Scope scope;
    Table narrowed; /* by name, copies of the host's constants with no 64-bit integers */
} Resolver;

/* Moves on to a source. One resolver can serve all the rules of a set. */
void resolver_start(Resolver *resolver, const Source *source);

/* Builds the tree of one formula. After a failure, the tree ends at the first mistake. */
bool resolve_formula(Resolver *resolver, Ast *root, const cJSON *formula);

void resolver_free(Resolver *resolver);

#endif
