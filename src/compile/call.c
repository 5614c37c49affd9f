#include "compile/call.h"

#include "advice/fail.h"
#include "compile/unknown.h"
#include "compile/warn.h"
#include "syntax/name.h"

enum {
    SLOW_STEPS = 8
};

/* Steps past the next argument, whose tree it returns; NULL on failure. */
static const cJSON *take(Call *call, Node **node, Origin **origin)
{
    assert(call->next && call->index < call->node->count);
    const cJSON *tree = call->next;
    call->next = tree->next;
    *node = &call->node->args[call->index++];
    *origin = compile_origin(call->compiler, tree, call->node->origin, call->index);
    **node = (Node){.origin = *origin};
    return *origin ? tree : NULL;
}

Node *call_expression(Call *call)
{
    Types accepts = operator_accepts(call->row->takes, call->index);
    if (call->row->flags & COERCES && call->compiler->program->lenient)
        accepts |= COERCIBLE;
    if (call->row->flags & EXACT && accepts & TYPE_NUMBER)
        accepts |= TYPE_INT64;
    Node *node;
    Origin *origin;
    const cJSON *tree = take(call, &node, &origin);
    node->accepts = accepts;
    return tree && compile_expression(call->compiler, node, tree, origin) ? node : NULL;
}

Node *call_literal(Call *call)
{
    Node *node;
    Origin *origin;
    const cJSON *tree = take(call, &node, &origin);
    return tree && compile_literal(call->compiler, node, tree) ? node : NULL;
}

Node *call_name(Call *call)
{
    Node *node = call_literal(call);
    if (!node)
        return NULL;
    Value name = node->constant;
    if (name.type == ARREXP_STRING && name.length) {
        const char *end = name.as.string + name.length;
        if (name_end(name.as.string, end, "-?!'") == end)
            return node;
    }
    call_refuse(call, node, "a name such as \"item\", with no $,", name);
    return NULL;
}

bool call_rest(Call *call)
{
    while (call->next) {
        if (!call_expression(call))
            return false;
    }
    return true;
}

bool call_become(Call *call, const Operator *row)
{
    assert(call->index == 1);
    call->row = call->origin->row = row;
    call->compiler->cost += row->flags & SLOW ? SLOW_STEPS : 0;
    if (!call_rest(call))
        return false;
    call->node->opcode = row->opcode;
    call->node->args++;
    call->index = --call->node->count;
    return true;
}

bool call_parity(const Call *call, bool odd)
{
    const Node *node = call->node;
    return node->count % 2 == odd ||
           compile_fail(node->origin, "'%s' takes an %s number of arguments (%s), but got %u",
                        excerpt_name(node->origin->label).text, odd ? "odd" : "even",
                        call->row->arguments, (unsigned)node->count);
}

bool call_refuse(Call *call, const Node *argument, const char *needs, Value got)
{
    fail_argument(&call->compiler->folder, argument, needs, got);
    return compile_promote_error();
}

bool call_bind(Call *call, const Node *name)
{
    call->foldable = false;
    return scope_bind(&call->compiler->scope, name->constant, name->origin) ||
           compile_failed(name->origin);
}

/* Compiles the next argument with the name that was bound last as the loop's item. */
static const Node *compile_for_item(Call *call)
{
    Compiler *compiler = call->compiler;
    const Binding *item = scope_binding(&compiler->scope, scope_depth(&compiler->scope) - 1);
    const char *name =
        arena_copy(&compiler->program->arena, item->name.as.string, item->name.length);
    if (!name) {
        compile_failed(item->origin);
        return NULL;
    }
    const char *outer = compiler->item;
    compiler->item = name;
    const Node *body = call_expression(call);
    compiler->item = outer;
    return body;
}

static bool compile_body(Call *call, bool is_key)
{
    Compiler *compiler = call->compiler;
    uint64_t before = compiler->cost;
    const Node *body = compile_for_item(call);
    if (!body || !warn_of_body(compiler, body, is_key))
        return false;
    call->node->cost = (uint32_t)(compiler->cost - before + 1);
    compiler->cost = before;
    return true;
}

bool call_loop_body(Call *call)
{
    return compile_body(call, false);
}

bool call_loop_key(Call *call)
{
    return compile_body(call, true);
}

Node *call_branch(Call *call, uint64_t *costliest)
{
    Compiler *compiler = call->compiler;
    uint64_t before = compiler->cost;
    Node *node = call_expression(call);
    uint64_t cost = compiler->cost - before;
    compiler->cost -= cost < *costliest ? cost : *costliest;
    *costliest = cost > *costliest ? cost : *costliest;
    return node;
}

void *call_table(Call *call, size_t size)
{
    void *table = arena_alloc(&call->compiler->program->arena, size);
    if (!table) {
        compile_failed(call->node->origin);
        return NULL;
    }
    call->node->table = table;
    return memset(table, 0, size);
}

bool call_own(Call *call, void *thing, void (*destroy)(void *thing))
{
    return program_own(call->compiler->program, thing, destroy) ||
           compile_failed(call->node->origin);
}

/* Makes a row for one call of a host function. */
static NOINLINE const Operator *host_row(Compiler *compiler, Node *node,
                                         const arrexp_function *function)
{
    struct {
        arrexp_function function;
        Operator row;
    } *host = arena_alloc(&compiler->program->arena, sizeof *host);
    const char *name =
        host ? arena_copy(&compiler->program->arena, function->name, strlen(function->name)) : NULL;
    if (!name)
        return NULL;
    host->function = (arrexp_function){.call = function->call, .user = function->user};
    host->row = (Operator){.name = name,
                           .min_args = function->min_args,
                           .max_args = function->max_args,
                           .takes = function->types,
                           .gives = ANY_VALUE,
                           .flags = function->pure ? SLOW : SLOW | UNFOLDED,
                           .opcode = OP_HOST};
    node->table = &host->function;
    return &host->row;
}

/* The row that a call names. */
static const Operator *resolve(Compiler *compiler, Node *node, const cJSON *tree)
{
    const cJSON *head = tree->child;
    if (!head || !cJSON_IsString(head)) {
        compile_fail(node->origin, "an array is a call, so it must start with an operator's name; "
                                   "for an array of values, write [\"list\", ...] or "
                                   "[\"literal\", [...]]");
        return NULL;
    }
    const arrexp_options *options = compiler->source->options;
    bool built_in = compiler->source->text && noted_built_in(tree);
    for (size_t i = 0; !built_in && i < options->function_count; i++) {
        if (strcmp(options->functions[i].name, head->valuestring) == 0)
            return host_row(compiler, node, &options->functions[i]);
    }
    const Operator *row = compiler->operators->find(head->valuestring);
    if (!row)
        refuse_unknown(compiler, node, tree);
    node->local = scope_depth(&compiler->scope);
    return row;
}

/* Labels the call and makes room for its arguments. */
static bool open_call(Call *call, const cJSON *tree)
{
    Origin *origin = call->origin;
    const char *text = call->compiler->source->text;
    Arena *arena = &call->compiler->program->arena;
    const Operator *row = call->row;
    const char *label = row->name;
    if (text && noted_name_length(tree))
        label = arena_copy(arena, text + noted_offset(tree), noted_name_length(tree));
    uint32_t count = 0;
    for (const cJSON *argument = call->next; argument; argument = argument->next)
        count++;
    if (!label || !arity_check(label, row->arguments, row->min_args, row->max_args, count))
        return compile_failed(origin);
    origin->row = row;
    origin->label = label;
    origin->skipped = text ? noted_skipped(tree) : 0;
    call->node->opcode = row->opcode;
    call->node->count = count;
    call->node->args = arena_alloc(arena, count * sizeof(Node));
    return call->node->args || compile_failed(origin);
}

static bool trace_arguments(Compiler *compiler, Node *node)
{
    for (uint32_t i = 0; i < node->count; i++) {
        if (node->args[i].accepts && !compile_wrap(compiler, &node->args[i], OP_TRACE))
            return false;
    }
    return true;
}

bool compile_call(Compiler *compiler, Node *node, const cJSON *tree, Origin *origin)
{
    const Operator *row = resolve(compiler, node, tree);
    if (!row)
        return false;
    Call call = {.compiler = compiler,
                 .node = node,
                 .origin = origin,
                 .row = row,
                 .next = tree->child->next,
                 .foldable = !(row->flags & UNFOLDED)};
    compiler->unfolded += !call.foldable;
    uint64_t cost_before = compiler->cost;
    uint32_t depth = scope_depth(&compiler->scope);
    compiler->cost += row->flags & SLOW ? SLOW_STEPS : 0;
    bool built = open_call(&call, tree) && (row->build ? row->build : call_rest)(&call) &&
                 warn_of_call(&call, depth);
    scope_leave(&compiler->scope, depth);
    if (!built || !has_arguments(node))
        return built;
    assert(call.index == node->count);
    tune_call(&call);
    if (!fold_call(&call, compiler->cost - cost_before))
        return false;
    return !compiler->program->options.trace || trace_arguments(compiler, node);
}
