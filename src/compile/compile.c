#include "compile/compile.h"

#include "compile/fold.h"
#include "compile/fusion.h"

enum {
    SLOW_STEPS = 8
};

/* ---- Paths ----------------------------------------------------------------------------------- */

/* Gives a node `follows` if its path goes on from where it starts, and otherwise `arrives`. */
static void compile_path(Compiler *compiler, Node *node, Opcode arrives, Opcode follows)
{
    const Path *path = node->path = node->ast->path;
    bool lenient = compiler->program->lenient && ast_is_wildcard(node->ast);
    node->absent = lenient ? ABSENT_UNDEFINED : ABSENT_FAILS;
    node->opcode = path->first == path->count ? arrives : follows;
    if (path->first == path->count)
        return;
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < path->count; i++)
        bytes += path->keys[i].length + 1;
    compiler->cost += path->count + (bytes - 1) / BYTES_PER_STEP;
}

static bool compile_data(Compiler *compiler, Node *node)
{
    compile_path(compiler, node, OP_SLOT, OP_SLOT_PATH);
    Field *field = &compiler->program->record;
    for (uint32_t i = 0; field && i < node->path->first; i++)
        field = program_field(compiler->program, field, node->path->keys[i]);
    node->slot = field ? program_slot(compiler->program, field) : NO_SLOT;
    return node->slot != NO_SLOT || ast_place(node->ast);
}

static bool compile_local(Compiler *compiler, Node *node)
{
    compile_path(compiler, node, OP_LOCAL, OP_LOCAL_PATH);
    node->slot = (int32_t)node->ast->local;
    return fusion_read_item(compiler, node);
}

/* A path in a host's constant is followed now. If it leads nowhere, it fails when it is reached. */
static void compile_constant(Compiler *compiler, Node *node)
{
    const Path *path = node->ast->path;
    node->constant = path->constant;
    for (uint32_t i = 1; i < path->count; i++)
        node->constant = path_child(node->constant, path->keys[i]);
    if (node->constant.type == ARREXP_MISSING)
        compile_path(compiler, node, OP_CONSTANT_PATH, OP_CONSTANT_PATH);
}

/* ---- Arguments ------------------------------------------------------------------------------- */

static Types accepted_types(const Call *call, const Ast *argument)
{
    unsigned flags = operator_of(call->node)->signature.flags;
    Types accepts = argument->takes;
    if (flags & COERCES && call->lenient)
        accepts |= COERCIBLE;
    if (flags & EXACT && accepts & TYPE_NUMBER)
        accepts |= TYPE_INT64;
    return accepts;
}

/* Only one branch runs, so only the costliest is charged. `costliest` is its cost so far. */
static bool compile_branch(Call *call, Node *node, const Ast *branch, uint64_t *costliest)
{
    Compiler *compiler = call->compiler;
    uint64_t before = compiler->cost;
    bool compiled = compile_expression(compiler, node, branch, accepted_types(call, branch));
    uint64_t cost = compiler->cost - before;
    compiler->cost -= cost < *costliest ? cost : *costliest;
    *costliest = cost > *costliest ? cost : *costliest;
    return compiled;
}

/* A body is charged at each iteration, and not with the rest of the formula. */
static NOINLINE bool compile_body(Call *call, Node *node, const Ast *body)
{
    Compiler *compiler = call->compiler;
    FusedBody fused;
    if (!fusion_begin_body(call, &fused, body[-1].local))
        return false;
    uint64_t before = compiler->cost;
    bool compiled = compile_expression(compiler, node, body, accepted_types(call, body));
    call->node->cost = (uint32_t)(compiler->cost - before + 1);
    compiler->cost = before;
    return fusion_end_body(call, &fused, compiled);
}

static bool compile_argument(Call *call, Node *node, const Ast *argument)
{
    Compiler *compiler = call->compiler;
    if (!role_is_expression(argument->role)) {
        *node = (Node){.opcode = OP_CONSTANT, .ast = argument, .constant = argument->value};
        if (argument->role == ROLE_NAME && call->foldable) {
            call->node->local = argument->local;
            call->foldable = false;
        }
        return true;
    }
    if (argument->role == ROLE_BODY)
        return compile_body(call, node, argument);
    compiler->attempts += argument->role == ROLE_ATTEMPT;
    bool compiled = compile_expression(compiler, node, argument, accepted_types(call, argument));
    compiler->attempts -= argument->role == ROLE_ATTEMPT;
    return compiled;
}

static bool compile_options(Compiler *compiler, Node *nodes, const Ast *options)
{
    for (uint32_t i = 0; i < options->count; i++) {
        if (!compile_expression(compiler, &nodes[i], &options->args[i], ANY_VALUE))
            return false;
    }
    return true;
}

/* How many nodes an argument becomes. */
static uint32_t node_count(const Ast *argument)
{
    return argument->kind == AST_OPTIONS ? argument->count : argument->role != ROLE_OVERLOAD;
}

static bool compile_arguments(Call *call)
{
    const Ast *ast = call->node->ast;
    const Ast *end = ast->args + ast->count;
    for (const Ast *argument = ast->args; argument < end; argument++)
        call->node->count += node_count(argument);
    Node *next = call->node->args = arena_alloc(call->arena, call->node->count * sizeof(Node));
    if (!next)
        return ast_place(ast);
    bool compiled = true;
    /* An operator that blends two neighbours is charged for an even branch and an odd one. */
    uint64_t costliest[2] = {0};
    size_t branches = 0;
    for (const Ast *argument = ast->args; compiled && argument < end; argument++) {
        if (argument->role == ROLE_BRANCH)
            compiled = compile_branch(call, next, argument,
                                      &costliest[ast->signature->flags & BLENDS && branches++ % 2]);
        else if (argument->kind == AST_OPTIONS)
            compiled = compile_options(call->compiler, next, argument);
        else if (argument->role != ROLE_OVERLOAD)
            compiled = compile_argument(call, next, argument);
        next += node_count(argument);
    }
    return compiled;
}

/* ---- Calls ----------------------------------------------------------------------------------- */

/* SIDE_COUNT stands for a constant that is not a number, which no pair variant handles. */
static Side side_of(const Node *argument)
{
    if (is_constant(argument))
        return argument->constant.type == ARREXP_NUMBER ? SIDE_NUMBER : SIDE_COUNT;
    return argument->opcode == OP_SLOT ? SIDE_SLOT : SIDE_OTHER;
}

/* Fast paths rely on the kinds of their arguments, which tracing hides, so a trace uses none. */
static void specialise(Call *call)
{
    Node *node = call->node;
    const Operator *callee = operator_of(node);
    for (const Variant *variant = callee->variants; variant && variant->fits; variant++) {
        if (!(call->traced && variant->fast_path) && variant->fits(call)) {
            node->opcode = variant->opcode;
            return;
        }
    }
    if (!callee->pairs || node->count != 2 || call->traced)
        return;
    Side left = side_of(&node->args[0]);
    Side right = side_of(&node->args[1]);
    if (left != SIDE_COUNT && right != SIDE_COUNT)
        node->opcode = callee->pairs[left][right];
}

static bool trace_arguments(Compiler *compiler, Node *node)
{
    for (uint32_t i = 0; i < node->count; i++) {
        if (node->args[i].accepts && !compile_wrap(compiler, &node->args[i], OP_TRACE))
            return false;
    }
    return true;
}

static Call start_call(Compiler *compiler, Node *node)
{
    Program *program = compiler->program;
    const Operator *callee = node->ast->callee;
    unsigned flags = callee->signature.flags;
    node->opcode = callee->opcode;
    node->table = callee->custom;
    program->info.prints |= (flags & PRINTS) != 0;
    program->reads_clock |= (flags & READS_CLOCK) != 0;
    compiler->impure_calls += (flags & IMPURE) != 0;
    compiler->cost += flags & SLOW ? SLOW_STEPS : 0;
    return (Call){.node = node,
                  .source = compiler->source,
                  .arena = &program->arena,
                  .context = &compiler->folder,
                  .lenient = program->lenient,
                  .traced = program->options.trace != NULL,
                  .caught = compiler->attempts > 0,
                  .checking = program->options.flags & ARREXP_CHECK && !compiler->attempts,
                  .foldable = !(flags & IMPURE),
                  .compiler = compiler};
}

static bool compile_call(Compiler *compiler, Node *node)
{
    const Operator *callee = node->ast->callee;
    uint64_t before = compiler->cost;
    Call call = start_call(compiler, node);
    if (!compile_arguments(&call) || (callee->build && !callee->build(&call)))
        return false;
    if (!has_arguments(node))
        return true; /* `build` has replaced the call. */
    specialise(&call);
    return fold_call(&call, compiler->cost - before) &&
           (!call.traced || trace_arguments(compiler, node));
}

bool compile_expression(Compiler *compiler, Node *node, const Ast *ast, Types accepts)
{
    *node = (Node){.opcode = OP_CONSTANT, .accepts = accepts, .ast = ast};
    compiler->cost++;
    switch (ast->kind) {
    case AST_CALL:
        return compile_call(compiler, node);
    case AST_DATA:
        return compile_data(compiler, node);
    case AST_LOCAL:
        return compile_local(compiler, node);
    case AST_CONSTANT:
        compile_constant(compiler, node);
        return true;
    default:
        assert(ast->kind == AST_LITERAL);
        node->constant = ast->value;
        return true;
    }
}

bool compile_wrap(Compiler *compiler, Node *node, Opcode opcode)
{
    Node *inner = arena_alloc(&compiler->program->arena, sizeof *inner);
    if (!inner)
        return ast_place(node->ast);
    *inner = *node;
    node->opcode = opcode;
    node->args = inner;
    return true;
}
