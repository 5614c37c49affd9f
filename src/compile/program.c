#include "compile/program.h"

#include "compile/compile.h"
#include "compile/fold.h"
#include "eval/nodes.h"
#include "passes/resolve.h"
#include "passes/warn.h"
#include "rules/index.h"

#include <arrexp/query.h>

/* Takes each source through the passes, and gathers the formulas of them all. */
typedef struct {
    Resolver resolver;
    Compiler compiler;
    Buffer formulas;        /* each Formula so far */
    const Program *checked; /* the same input without tracing, if that had to be checked first */
    ptrdiff_t excess_nodes; /* of the rules so far; see Source */
} Pipeline;

/* Keeps the build error for when the formula is evaluated. */
static bool keep_broken(Compiler *compiler, Node *node)
{
    const arrexp_error *error = error_last();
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

static size_t formulas_so_far(const Pipeline *pipeline)
{
    return pipeline->formulas.length / sizeof(Formula);
}

/* If the formula got a build error when it was checked, this raises it again. */
static bool passed_check(Pipeline *pipeline)
{
    if (!pipeline->checked)
        return true;
    const Node *root = &pipeline->checked->formulas[formulas_so_far(pipeline)].root;
    root = root->opcode == OP_FINISH ? root->args : root;
    return root->opcode != OP_BROKEN || !failed(op_broken(&pipeline->compiler.folder, root));
}

/* Whether a result may need finish_value() before the host can have it. */
static bool needs_finishing(const Node *root)
{
    if (!(node_gives(root) & (TYPE_STRING | TYPE_ARRAY | TYPE_OBJECT)))
        return false;
    const Variant *variant = has_arguments(root) ? variant_of(root) : NULL;
    return !variant || !variant->charged;
}

/* Lets the slots whose values go straight into the result give JSON text, without being built. */
static void allow_raw(Node *node)
{
    if (node->opcode == OP_SLOT && node->accepts == ANY_VALUE) {
        node->opcode = OP_RAW_SLOT;
        node->accepts |= TYPE_RAW;
    } else if (has_arguments(node) && operator_of(node)->signature.flags & HOLDS) {
        for (uint32_t i = 0; i < node->count; i++)
            allow_raw(&node->args[i]);
    }
}

/* Adds the nodes around a formula's root that the host's options call for. */
static bool finish_root(Compiler *compiler, Node *root)
{
    const arrexp_options *options = &compiler->program->options;
    if (options->trace && !compile_wrap(compiler, root, OP_TRACE))
        return false;
    if (options->flags & ARREXP_RAW_RESULTS)
        allow_raw(root);
    return !needs_finishing(root) || compile_wrap(compiler, root, OP_FINISH);
}

static bool compile_formula(Pipeline *pipeline, const cJSON *tree)
{
    Compiler *compiler = &pipeline->compiler;
    Ast *ast = arena_alloc(&compiler->program->arena, sizeof *ast);
    if (!ast)
        return false;
    Node root = {.accepts = ANY_VALUE, .ast = ast};
    compiler->cost = 0;
    bool resolved = resolve_formula(&pipeline->resolver, ast, tree);
    bool built = warn_of_formula(compiler->source, ast, tree) && resolved &&
                 passed_check(pipeline) && compile_expression(compiler, &root, ast, ANY_VALUE);
    return (built || keep_broken(compiler, &root)) && finish_root(compiler, &root) &&
           buffer_append(&pipeline->formulas, &(Formula){root, compiler->cost}, sizeof(Formula));
}

/* Compiles one source's formulas after those that the program has so far. */
static bool compile_source(Pipeline *pipeline, const Source *source)
{
    resolver_start(&pipeline->resolver, source);
    pipeline->compiler.source = source;
    fold_start(&pipeline->compiler);
    const cJSON *tree = source->formulas;
    for (size_t i = 0; i < source->formula_count; i++, tree = tree->next) {
        if (!compile_formula(pipeline, tree))
            return false;
    }
    return warn_if_empty(source);
}

/* Each rule's cJSON tree is freed before the next is parsed, so that they all use the same memory.
 */
static bool compile_rule(Pipeline *pipeline, const Compilation *input, size_t index)
{
    const arrexp_rule *rule = &input->rules[index];
    Source source = input->source;
    source.text = rule->text ? rule->text : "";
    source.length = rule->text ? rule->length : 0;
    source.rule = index + 1;
    if (index != input->rule_count + ARREXP_CLAUSE_SELECT - 1)
        source.use = USE_ONE;
    source.excess_nodes = pipeline->excess_nodes - RULE_OVERHEAD / 2;
    bool compiled = source_parse(&source) && compile_source(pipeline, &source);
    pipeline->excess_nodes = source.excess_nodes;
    if (!compiled)
        error_set_rule(source.rule);
    pipeline->resolver.source = pipeline->compiler.source = NULL;
    source_free(&source);
    return compiled;
}

static bool keep_formulas(Pipeline *pipeline)
{
    Program *program = pipeline->compiler.program;
    program->formulas = arena_alloc(&program->arena, pipeline->formulas.length);
    if (program->formulas)
        bytes_copy((char *)program->formulas, pipeline->formulas.bytes, pipeline->formulas.length);
    return program->formulas != NULL;
}

static bool compile_alone(Pipeline *pipeline, const Source *source)
{
    pipeline->compiler.program->info.formula_count = source->formula_count;
    return compile_source(pipeline, source) && keep_formulas(pipeline);
}

static bool compile_rules(Pipeline *pipeline, const Compilation *input)
{
    Program *program = pipeline->compiler.program;
    size_t count = input->rule_count + input->clause_count;
    Rule *rules = arena_alloc(&program->arena, count * sizeof *rules);
    if (!rules)
        return false;
    bool any_prints = false;
    for (size_t i = 0; i < count; i++) {
        size_t first = formulas_so_far(pipeline);
        program->info.prints = false;
        bool absent = i >= input->rule_count && !input->rules[i].text;
        if (!absent && !compile_rule(pipeline, input, i))
            return false;
        rules[i] =
            (Rule){first, formulas_so_far(pipeline) - first, NULL_VALUE, program->info.prints};
        any_prints |= program->info.prints;
    }
    program->info.prints = any_prints;
    program->info.formula_count = 1;
    program->info.rule_count = input->rule_count;
    return keep_formulas(pipeline) && rules_index(program, input->rules, rules, count);
}

/* Decides whether the program can run with no set-up. */
static void choose_opening(Program *program)
{
    program->direct = program->info.formula_count == 1 && !program->rules &&
                      !program->local_count && !program->item_levels && !program->reads_clock &&
                      program->formulas->cost <= program->limits.steps;
    program->opening = program->limits;
    program->opening.steps -= program->direct ? program->formulas->cost : 0;
}

static Program *compile_once(const Compilation *input, const Program *checked)
{
    Program *program = program_new(input->source.options, input->source.syntax);
    if (!program)
        return NULL;
    Pipeline pipeline = {.resolver = {.operators = input->operators, .arena = &program->arena},
                         .compiler.program = program,
                         .checked = checked};
    Context *folder = &pipeline.compiler.folder;
    folder->dispatch = input->operators->dispatch;
    folder->path = scan_path(0);
    folder->program = program;
    bool compiled =
        input->rules ? compile_rules(&pipeline, input) : compile_alone(&pipeline, &input->source);
    program->local_count = pipeline.resolver.local_count;
    program->folded = folder->heap.arena;
    folder->heap.arena = (Arena){0};
    context_release(folder);
    resolver_free(&pipeline.resolver);
    buffer_free(&pipeline.formulas);
    if (!compiled) {
        program_free(program);
        return NULL;
    }
    choose_opening(program);
    return program;
}

Program *compile_program(const Compilation *input)
{
    const arrexp_options *given = input->source.options;
    if (!given->trace || !(given->flags & ARREXP_CHECK))
        return compile_once(input, NULL);
    /* Checking relies on folding, and a traced program is not folded. */
    arrexp_options options = *given;
    options.trace = NULL;
    options.warn = NULL;
    Compilation untraced = *input;
    untraced.source.options = &options;
    Program *checked = compile_once(&untraced, NULL);
    Program *program = checked ? compile_once(input, checked) : NULL;
    program_free(checked);
    return program;
}
