#include "program/program.h"

#include "program/constants.h"
#include "json/scan.h"

#include <stdatomic.h>
#include <stdlib.h>

Program *program_new(const arrexp_options *options, const Syntax *syntax)
{
    static atomic_uintptr_t programs_made;
    Program *program = malloc(sizeof *program);
    if (!program) {
        error_out_of_memory();
        return NULL;
    }
    *program = (Program){
        .limits = {options->max_steps ? options->max_steps : DEFAULT_MAX_STEPS,
                   options->max_memory ? options->max_memory : DEFAULT_MAX_MEMORY},
        .lenient = options->flags & ARREXP_LENIENT,
        .numbers = number_mode(options),
        .serial = ++programs_made,
        .predictable = true,
        .syntax = syntax,
        .options = *options,
        .record = {.slot = NO_SLOT},
    };
    program->options.functions = NULL;
    program->options.function_count = 0;
    Field *record = &program->record;
    constants_share(options->constants);
    if (buffer_append(&program->fields, &record, sizeof(Field *)))
        return program;
    program_free(program);
    return NULL;
}

void program_free(Program *program)
{
    if (!program)
        return;
    for (const Owned *owned = program->owned; owned; owned = owned->next)
        owned->destroy(owned->thing);
    constants_free(program->options.constants);
    buffer_free(&program->fields);
    buffer_free(&program->slot_ids);
    buffer_free(&program->variables);
    arena_free(&program->arena);
    arena_free(&program->folded);
    free(program);
}

bool program_own(Program *program, void *thing, void (*destroy)(void *thing))
{
    Owned *owned = arena_alloc(&program->arena, sizeof *owned);
    if (!owned) {
        destroy(thing);
        return false;
    }
    *owned = (Owned){program->owned, thing, destroy};
    program->owned = owned;
    return true;
}

Field *program_new_field(Program *program, Field *parent, Value key, uint32_t id)
{
    Field *field = arena_alloc(&program->arena, sizeof *field);
    const char *text = field ? arena_copy(&program->arena, key.as.string, key.length) : NULL;
    if (!text)
        return NULL;
    *field = (Field){.parent = parent,
                     .key = make_string(text, key.length),
                     .id = id,
                     .slot = NO_SLOT,
                     .depth = parent->depth + 1};
    Value *ordinal = wanted_enter(&parent->children, &program->arena, field->key);
    if (!ordinal)
        return NULL;
    *ordinal = wanted_entry(field->id, &field->children);
    if (wanted_scratch_size(&parent->children) > program->key_scratch)
        program->key_scratch = wanted_scratch_size(&parent->children);
    return field;
}

static Field *add_field(Program *program, Field *parent, Value key)
{
    Field *field = program_new_field(program, parent, key, (uint32_t)program_field_count(program));
    if (!field || !buffer_append(&program->fields, &field, sizeof(Field *)))
        return NULL;
    program->predictable &= field->depth <= FREE_DEPTH && field->id <= MOST_PREDICTED_PLACES;
    return field;
}

Field *program_field(Program *program, Field *parent, Value key)
{
    const Value *ordinal = table_find(&parent->children.keys, key);
    if (ordinal)
        return field_at(&program->fields, ordinal_of(ordinal));
    if (parent->depth == MAX_VALUE_DEPTH)
        error_too_deep("the path", MAX_VALUE_DEPTH);
    else if (program_field_count(program) == MAX_FIELDS)
        error_set(ARREXP_ERROR_LIMIT, "the expression passes the limit of %d fields", MAX_FIELDS);
    else
        return add_field(program, parent, key);
    return NULL;
}

static bool describe(Program *program, const Field *field, arrexp_variable *variable)
{
    size_t size = 0;
    for (const Field *inner = field; inner->parent; inner = inner->parent)
        size += inner->key.length + 1;
    const char **keys = arena_alloc(&program->arena, field->depth * sizeof *keys);
    char *path = keys ? arena_alloc(&program->arena, size) : NULL;
    if (!path)
        return false;
    *variable = (arrexp_variable){field->parent ? path : ".", keys, field->depth};
    for (const Field *inner = field; inner->parent; inner = inner->parent) {
        keys[inner->depth - 1] = inner->key.as.string;
        size -= inner->key.length + 1;
        *bytes_copy(path + size, inner->key.as.string, inner->key.length) =
            inner == field ? 0 : '.';
    }
    return true;
}

int32_t program_slot(Program *program, Field *field)
{
    if (field->slot != NO_SLOT)
        return field->slot;
    arrexp_variable variable;
    if (!describe(program, field, &variable) ||
        !buffer_append(&program->slot_ids, &field->id, sizeof field->id) ||
        !buffer_append(&program->variables, &variable, sizeof variable))
        return NO_SLOT;
    program->info.variables = (const void *)program->variables.bytes;
    field->slot = (int32_t)program->info.variable_count++;
    return field->slot;
}
