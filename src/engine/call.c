#include "engine/call.h"

#include "engine/fail.h"
#include "syntax/name.h"

enum {
    SLOW_STEPS = 8
};

/* Steps past the next argument, whose tree it returns; NULL on failure. */
static const cJSON *take(Call *call, Node **node, Origin **origin)
{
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
    Node *node;
    Origin *origin;
    const cJSON *tree = take(call, &node, &origin);
    if (!tree || !compile_expression(call->compiler, node, tree, origin))
        return NULL;
    node->accepts = accepts;
    return node;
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

bool call_parity(const Call *call, bool odd)
{
    const Node *node = call->node;
    return node->count % 2 == odd ||
           compile_fail(node->origin, "'%s' takes an %s number of arguments (%s), but got %u",
                        call->row->name, odd ? "odd" : "even", call->row->arguments,
                        (unsigned)node->count);
}

bool call_refuse(Call *call, const Node *argument, const char *needs, Value got)
{
    fail_argument(&call->compiler->folder, argument, needs, got);
    return compile_doomed();
}

bool call_bind(Call *call, const Node *name)
{
    return scope_bind(&call->compiler->scope, name->constant) || compile_failed(name->origin);
}

bool call_loop_body(Call *call)
{
    Compiler *compiler = call->compiler;
    uint64_t before = compiler->cost;
    if (!call_expression(call))
        return false;
    call->node->cost = (uint32_t)(compiler->cost - before + 1);
    compiler->cost = before;
    return true;
}

Node *call_branch(Call *call, uint64_t *dearest)
{
    Compiler *compiler = call->compiler;
    uint64_t before = compiler->cost;
    Node *node = call_expression(call);
    uint64_t cost = compiler->cost - before;
    compiler->cost -= cost < *dearest ? cost : *dearest;
    *dearest = cost > *dearest ? cost : *dearest;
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

static COLD bool refuse_unknown(const Compiler *compiler, const Origin *origin, const char *name)
{
    /* What the users of JSONLogic and JavaScript try first. */
    static const char *const synonyms[][2] = {
        {"and", "all"},     {"&&", "all"},       {"or", "any"},         {"||", "any"},
        {"not", "!"},       {"===", "=="},       {"=", "=="},           {"!==", "!="},
        {"<>", "!="},       {"pow", "^"},        {"**", "^"},           {"mod", "%"},
        {"cat", "concat"},  {"upper", "upcase"}, {"lower", "downcase"}, {"contains", "in"},
        {"includes", "in"}, {"len", "length"},   {"count", "length"},
    };
    compile_fail(origin, "unknown operator '%s'", excerpt_name(name).text);
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        if (strcmp(name, synonyms[i][0]) == 0)
            name = synonyms[i][1];
    }
    Nearest nearest = nearest_start(name, strlen(name));
    const arrexp_options *options = compiler->source->options;
    for (size_t i = 0; i < options->function_count; i++)
        nearest_offer(&nearest, options->functions[i].name, strlen(options->functions[i].name));
    for (Opcode opcode = operator_next(0); opcode; opcode = operator_next(opcode))
        nearest_offer(&nearest, operator_of(opcode)->name, strlen(operator_of(opcode)->name));
    if (!nearest_suggest(&nearest, "'", "'"))
        error_append("; see the list of operators, or for an array of values write [\"list\", ...] "
                     "or [\"literal\", [...]]");
    return false;
}

/* A row for a host function, made for this call. */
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
                           .takes = function->types ? function->types : "",
                           .flags = SLOW};
    node->opcode = function->pure ? OP_PURE_HOST : OP_HOST;
    node->table = &host->function;
    return &host->row;
}

/* Gives the node its opcode and returns its row. */
static const Operator *resolve(Compiler *compiler, Node *node, const cJSON *head)
{
    if (!head || !cJSON_IsString(head)) {
        compile_fail(node->origin, "an array is a call, so it must start with an operator's name; "
                                   "for an array of values, write [\"list\", ...] or "
                                   "[\"literal\", [...]]");
        return NULL;
    }
    const arrexp_options *options = compiler->source->options;
    for (size_t i = 0; i < options->function_count; i++) {
        if (strcmp(options->functions[i].name, head->valuestring) == 0)
            return host_row(compiler, node, &options->functions[i]);
    }
    node->opcode = operator_named(head->valuestring);
    node->local = scope_depth(&compiler->scope);
    if (node->opcode)
        return operator_of(node->opcode);
    refuse_unknown(compiler, node->origin, head->valuestring);
    return NULL;
}

/* Labels the call and makes room for its arguments. */
static bool open_call(Call *call, const cJSON *tree, Origin *origin)
{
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
    origin->label = label;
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
    const Operator *row = resolve(compiler, node, tree->child);
    if (!row)
        return false;
    Call call = {compiler, node, row, tree->child->next, 0};
    uint64_t cost_before = compiler->cost;
    uint32_t depth = scope_depth(&compiler->scope);
    compiler->cost += row->flags & SLOW ? SLOW_STEPS : 0;
    bool built = open_call(&call, tree, origin) && (row->build ? row->build : call_rest)(&call);
    scope_leave(&compiler->scope, depth);
    if (!built || !has_arguments(node))
        return built;
    if (!fold_call(compiler, node, compiler->cost - cost_before))
        return false;
    return !compiler->program->options.trace || trace_arguments(compiler, node);
}
