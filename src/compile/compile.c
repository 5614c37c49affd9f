/* The expressions that are not calls. */
#include "compile/compile.h"

#include "advice/fail.h"
#include "compile/unknown.h"
#include "compile/warn.h"
#include "syntax/name.h"
#include "value/container.h"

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
        compiler->position =
            source_position(compiler->source, compiler->position, noted_offset(tree));
    Origin *origin = arena_alloc(&compiler->program->arena, sizeof *origin);
    if (origin)
        *origin = (Origin){.parent = parent,
                           .label = "",
                           .item = compiler->item,
                           .position = compiler->position,
                           .index = index};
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
    Program *program = compiler->program;
    const cJSON *flawed = program->lenient ? NULL : find_flawed(tree);
    if (flawed)
        return refuse_number(compiler, node, flawed);
    Heap heap = heap_without_limits(program->arena);
    node->opcode = OP_CONSTANT;
    node->constant = tree_read(&heap, tree, NUMBERS_LENIENT, true);
    program->arena = heap.arena;
    return !failed(node->constant) || compile_failed(node->origin);
}

bool compile_expression(Compiler *compiler, Node *node, const cJSON *tree, Origin *origin)
{
    node->origin = origin;
    compiler->cost++;
    if (noted_error(tree))
        return compile_fail(origin, "%s", noted_error(tree));
    switch (tree_type(tree)) {
    case cJSON_Array:
        return compile_call(compiler, node, tree, origin);
    case cJSON_Object:
        return refuse_object(compiler, origin, tree);
    case cJSON_String: {
        Value text = make_string(tree->valuestring, strlen(tree->valuestring));
        if (is_wildcard(text.as.string, text.length))
            return compile_wildcard(compiler, node, origin, text);
        return warn_of_string(compiler, origin, text) && compile_literal(compiler, node, tree);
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
