/* Programs, formulas, and the expressions that are not calls. */
#include "engine/compile.h"

#include "base/container.h"
#include "engine/core.h"
#include "engine/fail.h"
#include "syntax/name.h"

#include <math.h>

bool compile_failed(const Origin *origin)
{
    error_place(origin);
    return false;
}

bool compile_fail(const Origin *origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_begin(ARREXP_ERROR_BUILD);
    error_append_list(format, arguments);
    va_end(arguments);
    return compile_failed(origin);
}

Origin *compile_origin(Compiler *compiler, const cJSON *tree, const Origin *parent, uint32_t index)
{
    const char *text = compiler->source->text;
    if (text)
        compiler->position = position_advance(compiler->position, text, noted_offset(tree));
    Origin *origin = arena_alloc(&compiler->program->arena, sizeof *origin);
    if (origin)
        *origin = (Origin){parent, "", compiler->position, index};
    return origin;
}

/* The first number in a tree that the parser marked as having no faithful value. */
static const cJSON *find_flawed(const cJSON *tree)
{
    if (cJSON_IsNumber(tree))
        return isfinite(tree->valuedouble) ? NULL : tree;
    const cJSON *flawed = NULL;
    if (cJSON_IsArray(tree) || cJSON_IsObject(tree)) {
        for (const cJSON *child = tree->child; child && !flawed; child = child->next)
            flawed = find_flawed(child);
    }
    return flawed;
}

static COLD bool refuse_number(Compiler *compiler, const Node *node, const cJSON *number)
{
    const Source *source = compiler->source;
    if (!source->text)
        return compile_fail(node->origin, "the cJSON tree holds a number that is not finite");
    const char *token = source->text + noted_offset(number);
    size_t length = (size_t)(match_number(token, source->text + source->length) - token);
    compile_fail(node->origin, "a double cannot hold %s faithfully; write it as a string",
                 excerpt(token, length).text);
    error_set_position(position_advance(compiler->position, source->text, noted_offset(number)),
                       false);
    return false;
}

bool compile_literal(Compiler *compiler, Node *node, const cJSON *tree)
{
    /* The size of the expression is the only limit on a literal. */
    static const Budget unlimited = {UINT64_MAX, SIZE_MAX};
    Program *program = compiler->program;
    const cJSON *flawed = program->lenient ? NULL : find_flawed(tree);
    if (flawed)
        return refuse_number(compiler, node, flawed);
    Heap heap = {.left = unlimited, .limits = unlimited, .arena = program->arena};
    node->opcode = OP_CONSTANT;
    node->constant = tree_read(&heap, tree, true, true);
    program->arena = heap.arena;
    return !failed(node->constant) || compile_failed(node->origin);
}

bool compile_slot(Compiler *compiler, Node *node, Opcode opcode, Field *field)
{
    node->opcode = opcode;
    node->slot = field ? program_slot(compiler->program, field) : NO_SLOT;
    return node->slot != NO_SLOT || compile_failed(node->origin);
}

/* The key at `*at` in a NUL-terminated path, which moves past it and its dot. */
static Value next_key(const char **at)
{
    Value key = make_string(*at, strcspn(*at, "."));
    *at += key.length + ((*at)[key.length] == '.');
    return key;
}

static bool compile_local_path(Compiler *compiler, Node *node, const char *text)
{
    size_t count = 1;
    for (const char *at = text; *at; at++)
        count += *at == '.';
    Path *path = arena_alloc(&compiler->program->arena, sizeof *path + count * sizeof(Value));
    if (!path)
        return compile_failed(node->origin);
    compiler->cost += count + strlen(text) / BYTES_PER_STEP;
    path->count = (uint32_t)count;
    for (size_t i = 0; i < count; i++)
        path->keys[i] = next_key(&text);
    node->opcode = OP_LOCAL_PATH;
    node->table = path;
    return true;
}

bool compile_wildcard(Compiler *compiler, Node *node, Origin *origin, Value text)
{
    Program *program = compiler->program;
    const char *label = arena_copy(&program->arena, text.as.string, text.length);
    if (!label)
        return compile_failed(origin);
    origin->label = label;
    const char *rest = label + 1;
    Value name = next_key(&rest);
    node->slot = scope_find(&compiler->scope, name);
    if (node->slot != NO_LOCAL) {
        node->opcode = OP_LOCAL;
        return !*rest || compile_local_path(compiler, node, label + 1);
    }
    Field *field = program_field(program, &program->record, name);
    while (field && *rest)
        field = program_field(program, field, next_key(&rest));
    return compile_slot(compiler, node, OP_SLOT, field);
}

bool compile_expression(Compiler *compiler, Node *node, const cJSON *tree, Origin *origin)
{
    node->origin = origin;
    compiler->cost++;
    switch (tree_type(tree)) {
    case cJSON_Array:
        return compile_call(compiler, node, tree, origin);
    case cJSON_Object:
        return compile_fail(origin, "an object is not an expression; write [\"literal\", {...}] "
                                    "for a fixed one, or [\"dict\", key, value, ...] to build one");
    case cJSON_Raw:
        return compile_fail(origin, "%s", tree->valuestring);
    case cJSON_String: {
        Value text = make_string(tree->valuestring, strlen(tree->valuestring));
        if (is_wildcard(text.as.string, text.length))
            return compile_wildcard(compiler, node, origin, text);
        return compile_literal(compiler, node, tree);
    }
    default:
        return compile_literal(compiler, node, tree);
    }
}

bool compile_wrap(Compiler *compiler, Node *node, Opcode opcode)
{
    Node *inner = arena_alloc(&compiler->program->arena, sizeof *inner);
    if (!inner)
        return compile_failed(node->origin);
    *inner = *node;
    node->opcode = opcode;
    node->args = inner;
    return true;
}

/* Keeps the build error for when the formula is evaluated. */
static bool keep_broken(Compiler *compiler, Node *node)
{
    const arrexp_error *error = arrexp_last_error();
    if (error->kind != ARREXP_ERROR_BUILD ||
        !(compiler->source->options->flags & ARREXP_DEFER_ERRORS))
        return false;
    Arena *arena = &compiler->program->arena;
    BuildError *kept = arena_alloc(arena, sizeof *kept);
    const char *message = kept ? arena_copy(arena, error->message, strlen(error->message)) : NULL;
    const char *pointer =
        message ? arena_copy(arena, error->pointer, strlen(error->pointer)) : NULL;
    if (!pointer)
        return false;
    Position position = {(uint32_t)error->offset, (uint32_t)error->line, (uint32_t)error->column};
    *kept = (BuildError){message, pointer, position};
    node->opcode = OP_BROKEN;
    node->table = kept;
    return true;
}

static bool compile_formula(Compiler *compiler, Formula *formula, const cJSON *tree)
{
    Origin *origin = compile_origin(compiler, tree, NULL, 0);
    if (!origin)
        return false;
    compiler->cost = 0;
    formula->root = (Node){.accepts = ANY_VALUE};
    if (!compile_expression(compiler, &formula->root, tree, origin) &&
        !keep_broken(compiler, &formula->root))
        return false;
    formula->cost = compiler->cost;
    if (compiler->program->options.trace && !compile_wrap(compiler, &formula->root, OP_TRACE))
        return false;
    return operator_of(formula->root.opcode)->flags & SETTLED ||
           compile_wrap(compiler, &formula->root, OP_SETTLE);
}

static bool compile_formulas(Compiler *compiler)
{
    Program *program = compiler->program;
    size_t count = compiler->source->formula_count;
    program->info.formula_count = count;
    program->formulas = arena_alloc(&program->arena, count * sizeof(Formula));
    if (!program->formulas)
        return false;
    const cJSON *tree = compiler->source->formulas;
    for (size_t i = 0; i < count; i++, tree = tree->next) {
        if (!compile_formula(compiler, &program->formulas[i], tree))
            return false;
    }
    program->local_count = compiler->scope.deepest;
    program->direct =
        count == 1 && !program->local_count && program->formulas->cost <= program->limits.steps;
    program->opening = program->limits;
    program->opening.steps -= program->direct ? program->formulas->cost : 0;
    return true;
}

Program *compile_program(const Source *source)
{
    Program *program = program_new(source->options);
    if (!program)
        return NULL;
    operators_prepare();
    Compiler compiler = {.program = program, .source = source};
    if (source->text)
        compiler.position = TEXT_START;
    fold_start(&compiler);
    bool compiled = compile_formulas(&compiler);
    program->folded = compiler.folder.heap.arena;
    compiler.folder.heap.arena = (Arena){0};
    context_release(&compiler.folder);
    scope_free(&compiler.scope);
    if (compiled)
        return program;
    arrexp_program_free(program);
    return NULL;
}
