#include "compile/program.h"

#include "compile/warn.h"
#include "rules/index.h"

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

static size_t formulas_so_far(const Compiler *compiler)
{
    return compiler->formulas.length / sizeof(Formula);
}

/* Raises again the build error, if any, that the formula was given when it was checked. */
static bool passed_check(Compiler *compiler)
{
    if (!compiler->checked)
        return true;
    const Node *root = &compiler->checked->formulas[formulas_so_far(compiler)].root;
    root = root->opcode == OP_FINISH ? root->args : root;
    return root->opcode != OP_BROKEN || !failed(op_broken(&compiler->folder, root));
}

/* Whether a result might have to be checked and paid for before a host can have it. */
static bool needs_finishing(const Node *root)
{
    if (!(node_gives(root) & (TYPE_STRING | TYPE_ARRAY | TYPE_OBJECT)))
        return false;
    const Variant *variant = has_arguments(root) ? variant_of(root) : NULL;
    return !variant || !variant->paid;
}

/* Lets the slots whose values go straight into a result give JSON text. */
static void allow_raw(Node *node)
{
    if (node->opcode == OP_SLOT && node->accepts == ANY_VALUE) {
        node->opcode = OP_RAW_SLOT;
        node->accepts |= TYPE_RAW;
    } else if (has_arguments(node) && node->origin->row->flags & HOLDS) {
        for (uint32_t i = 0; i < node->count; i++)
            allow_raw(&node->args[i]);
    }
}

static bool compile_formula(Compiler *compiler, Formula *formula, const cJSON *tree)
{
    Origin *origin = compile_origin(compiler, tree, NULL, 0);
    if (!origin)
        return false;
    compiler->cost = 0;
    formula->root = (Node){.accepts = ANY_VALUE, .origin = origin};
    bool built = passed_check(compiler) && warn_of_note(compiler, origin, tree) &&
                 compile_expression(compiler, &formula->root, tree, origin);
    if (!built && !keep_broken(compiler, &formula->root))
        return false;
    formula->cost = compiler->cost;
    if (compiler->program->options.flags & ARREXP_RAW_RESULTS && !compiler->program->options.trace)
        allow_raw(&formula->root);
    if (compiler->program->options.trace && !compile_wrap(compiler, &formula->root, OP_TRACE))
        return false;
    return !needs_finishing(&formula->root) || compile_wrap(compiler, &formula->root, OP_FINISH);
}

/* Compiles one source's formulas after those that the program has so far. */
static bool compile_source(Compiler *compiler, const Source *source)
{
    compiler->source = source;
    compiler->position = source->text ? TEXT_START : (Position){0};
    fold_start(compiler);
    const cJSON *tree = source->formulas;
    for (size_t i = 0; i < source->formula_count; i++, tree = tree->next) {
        Formula formula;
        if (!compile_formula(compiler, &formula, tree) ||
            !buffer_append(&compiler->formulas, &formula, sizeof formula))
            return false;
    }
    if (compiler->scope.deepest > compiler->program->local_count)
        compiler->program->local_count = compiler->scope.deepest;
    return warn_of_empty_source(compiler);
}

/* Each rule's tree is freed before the next is parsed, so that they all use the same memory. */
static bool compile_rule(Compiler *compiler, Source source, const arrexp_rule *rule)
{
    source.text = rule->text ? rule->text : "";
    source.length = rule->text ? rule->length : 0;
    bool compiled = source_parse(&source) && compile_source(compiler, &source);
    scope_free(&compiler->scope); /* its names point into the tree */
    compiler->source = NULL;
    source_free(&source);
    return compiled;
}

static bool keep_formulas(Compiler *compiler)
{
    Program *program = compiler->program;
    program->formulas = arena_alloc(&program->arena, compiler->formulas.length);
    if (program->formulas)
        bytes_copy((char *)program->formulas, compiler->formulas.bytes, compiler->formulas.length);
    return program->formulas != NULL;
}

static bool compile_alone(Compiler *compiler, const Source *source)
{
    compiler->program->info.formula_count = source->formula_count;
    return compile_source(compiler, source) && keep_formulas(compiler);
}

static bool compile_rules(Compiler *compiler, const Input *input)
{
    Program *program = compiler->program;
    size_t count = input->rule_count + input->clause_count;
    Rule *rules = arena_alloc(&program->arena, count * sizeof *rules);
    if (!rules)
        return false;
    bool any_prints = false;
    for (size_t i = 0; i < count; i++) {
        size_t first = formulas_so_far(compiler);
        compiler->rule = i + 1;
        program->info.prints = false;
        bool absent = i >= input->rule_count && !input->rules[i].text;
        if (!absent && !compile_rule(compiler, input->source, &input->rules[i])) {
            error_set_rule(compiler->rule);
            return false;
        }
        rules[i] =
            (Rule){first, formulas_so_far(compiler) - first, NULL_VALUE, program->info.prints};
        any_prints |= program->info.prints;
    }
    program->info.prints = any_prints;
    program->info.formula_count = 1;
    program->info.rule_count = input->rule_count;
    return keep_formulas(compiler) && rules_index(program, input->rules, rules, count);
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

static Program *compile_once(const Input *input, const Program *checked)
{
    Program *program = program_new(input->source.options, input->source.syntax);
    if (!program)
        return NULL;
    Compiler compiler = {.program = program, .operators = input->operators, .checked = checked};
    bool compiled =
        input->rules ? compile_rules(&compiler, input) : compile_alone(&compiler, &input->source);
    program->folded = compiler.folder.heap.arena;
    compiler.folder.heap.arena = (Arena){0};
    context_release(&compiler.folder);
    scope_free(&compiler.scope);
    buffer_free(&compiler.formulas);
    if (!compiled) {
        program_free(program);
        return NULL;
    }
    choose_opening(program);
    return program;
}

Program *compile_program(const Input *input)
{
    const arrexp_options *given = input->source.options;
    if (!given->trace || !(given->flags & ARREXP_CHECK))
        return compile_once(input, NULL);
    /* Checking relies on folding, and a traced program is not folded. */
    arrexp_options options = *given;
    options.trace = NULL;
    options.warn = NULL;
    Input untraced = *input;
    untraced.source.options = &options;
    Program *checked = compile_once(&untraced, NULL);
    Program *program = checked ? compile_once(input, checked) : NULL;
    program_free(checked);
    return program;
}
