#include "compile/call.h"

#include "compile/compiler.h"

enum {
    FAILED_FOLD_STEPS = 16
};

void *call_table(Call *call, size_t size)
{
    void *table = arena_alloc(call->arena, size);
    if (!table) {
        ast_place(call->node->ast);
        return NULL;
    }
    call->node->table = table;
    return memset(table, 0, size);
}

bool call_own(Call *call, void *thing, void (*destroy)(void *thing))
{
    return program_own(call->compiler->program, thing, destroy) || ast_place(call->node->ast);
}

void call_charge(Call *call, uint64_t steps)
{
    call->compiler->cost += steps;
}

Field *call_field(Call *call, Value key)
{
    Program *program = call->compiler->program;
    Field *field = &program->record;
    if (key.type != ARREXP_MISSING && !(field = program_field(program, field, key)))
        ast_place(call->node->ast);
    return field;
}

bool call_read_field(Call *call, Node *reader, Value key)
{
    Field *field = call_field(call, key);
    if (!field)
        return false;
    call->foldable = false;
    *reader = (Node){.opcode = OP_SLOT,
                     .slot = program_slot(call->compiler->program, field),
                     .ast = call->node->ast,
                     .absent = ABSENT_NULL};
    return reader->slot != NO_SLOT || ast_place(reader->ast);
}

bool call_refuse(const Call *call, const Node *argument, const char *needs, Value got)
{
    return ast_refuse(argument->ast, &call->source->syntax->about, needs, got);
}

bool call_fail_now(void)
{
    if (error_last()->kind == ARREXP_ERROR_RUNTIME)
        error_set_kind(ARREXP_ERROR_BUILD);
    return false;
}

bool call_may_fail_later(Call *call)
{
    uint64_t *steps = &call->context->heap.left.steps;
    switch (error_last()->kind) {
    case ARREXP_ERROR_MEMORY:
        return false;
    case ARREXP_ERROR_LIMIT:
        *steps = 0;
        return true;
    default:
        *steps -= *steps < FAILED_FOLD_STEPS ? *steps : FAILED_FOLD_STEPS;
        return !call->checking || call_fail_now();
    }
}
