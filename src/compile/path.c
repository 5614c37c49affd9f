/* Compiling what reads the data, a constant or a bound name: wildcards, and the keys of `field`. */
#include "compile/compile.h"

#include "data/item.h"
#include "program/constants.h"

bool compile_slot(Compiler *compiler, Node *node, Opcode opcode, Field *field)
{
    node->opcode = opcode;
    node->slot = field ? program_slot(compiler->program, field) : NO_SLOT;
    return node->slot != NO_SLOT || compile_failed(node->origin);
}

Path *compile_new_path(Compiler *compiler, const Origin *origin, size_t count)
{
    Path *path = arena_alloc(&compiler->program->arena, sizeof *path + count * sizeof(Value));
    if (!path) {
        compile_failed(origin);
        return NULL;
    }
    path->count = (uint32_t)count;
    return path;
}

/* Has the node follow the path's keys from `first` on, if any are left. */
static void follow_rest(Compiler *compiler, Node *node, Opcode opcode, Path *path, uint32_t first)
{
    if (first == path->count)
        return;
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < path->count; i++)
        bytes += path->keys[i].length + 1;
    compiler->cost += path->count + (bytes - 1) / BYTES_PER_STEP;
    path->first = first;
    node->opcode = opcode;
    node->table = path;
}

/* Whether a projection has room for the path, however many of its fields turn out to be new. */
static bool can_project(const Projection *projection, const Path *path)
{
    const Field *field = projection->fields[0];
    uint32_t count = projection->count;
    for (uint32_t step = 1; step < path->count; step++) {
        Value key = path->keys[step];
        if (step > DEEPEST_ITEM_FIELD || key.type != ARREXP_STRING || key.length > LONGEST_ITEM_KEY)
            return false;
        const Value *entry = field ? table_find(&field->children.keys, key) : NULL;
        field = entry ? projection->fields[ordinal_of(entry)] : NULL;
        count += !field;
    }
    return count <= ITEM_SLOTS;
}

/* Returns the new field's id. The field is NULL if memory ran out. */
static uint32_t add_item_field(Program *program, Projection *projection, Field *parent, Value key)
{
    uint32_t id = projection->count++;
    projection->fields[id] = program_new_field(program, parent, key, id);
    projection->flat &= parent == projection->fields[0] && key.length <= LONGEST_PACKED;
    if (projection->flat)
        projection->keys[id] = (ShortKey){bytes_pack(key.as.string, key.length), key.length};
    return id;
}

/* The projection's field for a path, added if it is new. */
static const Field *project(Program *program, Projection *projection, const Path *path)
{
    Field *field = projection->fields[0];
    for (uint32_t step = 1; field && step < path->count; step++) {
        Value key = path->keys[step];
        const Value *entry = table_find(&field->children.keys, key);
        uint32_t id = entry ? ordinal_of(entry) : add_item_field(program, projection, field, key);
        field = projection->fields[id];
    }
    return field;
}

bool compile_bound_path(Compiler *compiler, Node *node, uint32_t local, Path *path)
{
    Projection *projection = scope_binding(&compiler->scope, local)->item;
    node->opcode = projection ? OP_SLOT : OP_LOCAL;
    node->slot = projection ? first_item_slot(projection->level) : (int32_t)local;
    if (!path || path->count == 1)
        return true;
    follow_rest(compiler, node, projection ? OP_SLOT_PATH : OP_LOCAL_PATH, path, 1);
    if (!projection || !can_project(projection, path))
        return true;
    /* The node keeps its path, which it follows only to explain why its slot is missing. */
    const Field *field = project(compiler->program, projection, path);
    if (!field)
        return compile_failed(node->origin);
    node->opcode = OP_SLOT;
    node->slot += (int32_t)field->id;
    return true;
}

/* A program that has no wide integers needs a copy without them, which it makes once. */
static Value narrow_constant(Compiler *compiler, Value name, Value constant)
{
    Program *program = compiler->program;
    Heap heap = heap_without_limits(program->arena);
    Value copy = value_import(&heap, constant, program->numbers);
    program->arena = heap.arena;
    const char *key =
        failed(copy) ? NULL : arena_copy(&program->arena, name.as.string, name.length);
    Value *entry =
        key ? table_enter(&compiler->narrowed, &program->arena, make_string(key, name.length))
            : NULL;
    return entry ? (*entry = copy) : FAILURE;
}

/* The host's constant of this name; MISSING if there is none. */
static Value find_constant(Compiler *compiler, Value name)
{
    Program *program = compiler->program;
    const Constants *constants = program->options.constants;
    if (!constants || name.type != ARREXP_STRING || !object_find(constants->object, name))
        return MISSING;
    if (!constants->wide || program->numbers == NUMBERS_INT64)
        return *object_find(constants->object, name);
    const Value *copy = table_find(&compiler->narrowed, name);
    return copy ? *copy : narrow_constant(compiler, name, *object_find(constants->object, name));
}

static bool compile_constant_path(Compiler *compiler, Node *node, Path *path, Value constant)
{
    if (failed(constant))
        return compile_failed(node->origin);
    Value value = path->constant = constant;
    for (uint32_t step = 1; step < path->count; step++)
        value = path_step(value, path->keys[step]);
    if (value.type == ARREXP_MISSING) {
        follow_rest(compiler, node, OP_CONSTANT_PATH, path, 1);
        return true;
    }
    node->opcode = OP_CONSTANT;
    node->constant = value;
    return true;
}

bool compile_path(Compiler *compiler, Node *node, Path *path)
{
    Value name = path->keys[0];
    uint32_t local = name.type == ARREXP_STRING ? scope_read(&compiler->scope, name) : NO_LOCAL;
    if (local != NO_LOCAL)
        return compile_bound_path(compiler, node, local, path);
    Value constant = find_constant(compiler, name);
    if (constant.type != ARREXP_MISSING)
        return compile_constant_path(compiler, node, path, constant);
    /* An item from an array's end has no fixed place, so the slot holds the array. */
    Field *field = &compiler->program->record;
    uint32_t step = 0;
    for (; field && step < path->count && path->keys[step].type == ARREXP_STRING; step++)
        field = program_field(compiler->program, field, path->keys[step]);
    if (!compile_slot(compiler, node, OP_SLOT, field))
        return false;
    follow_rest(compiler, node, OP_SLOT_PATH, path, step);
    return true;
}

bool compile_wildcard(Compiler *compiler, Node *node, Origin *origin, Value text)
{
    const char *label = arena_copy(&compiler->program->arena, text.as.string, text.length);
    if (!label)
        return compile_failed(origin);
    origin->label = label;
    size_t count = 1;
    for (const char *at = label; *at; at++)
        count += *at == '.';
    Path *path = compile_new_path(compiler, origin, count);
    if (!path)
        return false;
    const char *at = label + 1;
    for (size_t i = 0; i < count; i++) {
        path->keys[i] = make_string(at, strcspn(at, "."));
        at += path->keys[i].length + 1;
    }
    return compile_path(compiler, node, path);
}
