#include "compile/fusion.h"

#include "compile/compiler.h"

enum {
    MOST_STAGES = 4,
    MOST_FUSED_LEVELS = 8, /* a loop nested inside this many fused loops stays plain */
};

/* ---- Projections ----------------------------------------------------------------------------- */

static uint32_t next_level(const Compiler *compiler)
{
    return compiler->fused_body ? compiler->fused_body->item->level + 1 : 0;
}

static Projection *new_projection(Call *call)
{
    Compiler *compiler = call->compiler;
    struct {
        Projection projection;
        Field whole;
    } *made = arena_alloc(call->arena, sizeof *made);
    if (!made) {
        ast_place(call->node->ast);
        return NULL;
    }
    uint32_t level = next_level(compiler);
    made->whole = (Field){.slot = NO_SLOT};
    made->projection = (Projection){.fields = {&made->whole},
                                    .count = 1,
                                    .level = level,
                                    .number = compiler->projection_count++,
                                    .flat = true};
    if (compiler->program->item_levels <= level)
        compiler->program->item_levels = level + 1;
    return &made->projection;
}

/* Whether a projection has room for the path, however many of its fields turn out to be new. */
static bool can_project(const Projection *projection, const Path *path)
{
    const Field *field = projection->fields[0];
    uint32_t count = projection->count;
    for (uint32_t i = 1; i < path->count; i++) {
        Value key = path->keys[i];
        if (i > DEEPEST_ITEM_FIELD || key.type != ARREXP_STRING || key.length > LONGEST_ITEM_KEY)
            return false;
        const Value *entry = field ? table_find(&field->children.keys, key) : NULL;
        field = entry ? projection->fields[ordinal_of(entry)] : NULL;
        count += !field;
    }
    return count <= ITEM_SLOTS;
}

/* Returns the new field's id. The field is NULL if memory ran out. */
static uint32_t add_field(Program *program, Projection *projection, Field *parent, Value key)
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
    for (uint32_t i = 1; field && i < path->count; i++) {
        Value key = path->keys[i];
        const Value *entry = table_find(&field->children.keys, key);
        uint32_t id = entry ? ordinal_of(entry) : add_field(program, projection, field, key);
        field = projection->fields[id];
    }
    return field;
}

bool fusion_read_item(const Compiler *compiler, Node *node)
{
    const FusedBody *body = compiler->fused_body;
    while (body && body->local != node->ast->local)
        body = body->outer;
    if (!body)
        return true;
    node->opcode = OP_SLOT_PATH;
    node->slot = first_item_slot(body->item->level);
    if (!can_project(body->item, node->path))
        return true;
    const Field *field = project(compiler->program, body->item, node->path);
    if (!field)
        return ast_place(node->ast);
    node->opcode = OP_SLOT;
    node->slot += (int32_t)field->id;
    return true;
}

/* ---- Plans ----------------------------------------------------------------------------------- */

static bool may_fuse(const Call *call)
{
    return !call->traced && next_level(call->compiler) < MOST_FUSED_LEVELS;
}

/* The plan of the call's first argument, if that is a fused loop with room for `extra` stages. */
static const LoopPlan *joinable_plan(const Call *call, uint32_t extra)
{
    const Node *source = &call->node->args[0];
    if (!has_arguments(source) || !operator_of(source)->fusion || !variant_of(source))
        return NULL;
    const LoopPlan *plan = source->table;
    return plan->joinable && plan->count + extra <= MOST_STAGES ? plan : NULL;
}

/* Makes a plan with the stages of `inner`, if there is one, and room for one more. */
static LoopPlan *new_plan(Call *call, const LoopPlan *inner, const Projection *item)
{
    uint32_t local = call->node->local;
    uint32_t count = inner ? inner->count : 0;
    LoopPlan *plan = call_table(call, sizeof *plan + (count + 1) * sizeof(LoopStage));
    if (!plan)
        return NULL;
    *plan = (LoopPlan){.source = inner ? inner->source : &call->node->args[0],
                       .item = inner ? inner->item : item,
                       .local = local,
                       .count = count};
    for (uint32_t i = 0; i < count; i++)
        plan->stages[i] = inner->stages[i];
    call->fused = true;
    return plan;
}

/*
 * A `reduce` is fused only if its total starts as a number. A string grows in place only if no item
 * is built between iterations, and a fused loop would turn a lenient undefined into null.
 */
static bool is_fusable(const Call *call)
{
    Fusion fusion = operator_of(call->node)->fusion;
    if (fusion == FUSE_REDUCE)
        return is_number(literal_arg(call->node, 1)) && !call->lenient;
    return fusion != FUSE_NEVER;
}

bool fusion_begin_body(Call *call, FusedBody *body, uint32_t local)
{
    Compiler *compiler = call->compiler;
    *body = (FusedBody){compiler->fused_body, local, NULL, compiler->impure_calls};
    if (!is_fusable(call) || !may_fuse(call))
        return true;
    const LoopPlan *inner = joinable_plan(call, 1);
    const LoopStage *before = inner ? &inner->stages[inner->count - 1] : NULL;
    body->item = before && !before->maps ? before->item : new_projection(call);
    if (body->item)
        compiler->fused_body = body;
    return body->item != NULL;
}

bool fusion_end_body(Call *call, const FusedBody *body, bool compiled)
{
    call->compiler->fused_body = body->outer;
    if (!compiled || !body->item)
        return compiled;
    const Node *node = call->node;
    Fusion fusion = operator_of(node)->fusion;
    bool pure = call->compiler->impure_calls == body->impure_calls;
    /* Each iteration looks for every field, even one that only an untaken branch reads. */
    LoopStage stage = {&node->args[node->count - 1], node->ast, body->item,
                       node->cost + body->item->count - 1, fusion != FUSE_FILTER};
    LoopPlan *plan = new_plan(call, pure ? joinable_plan(call, 1) : NULL, body->item);
    if (!plan)
        return false;
    plan->stages[plan->count++] = stage;
    plan->joinable = pure && (fusion == FUSE_FILTER || fusion == FUSE_MAP);
    return true;
}

bool fuse_total(Call *call)
{
    const LoopPlan *inner = joinable_plan(call, 0);
    if (inner)
        return new_plan(call, inner, NULL) != NULL;
    if (call->node->args[0].opcode != OP_SLOT || !may_fuse(call))
        return true;
    const Projection *item = new_projection(call);
    return item && new_plan(call, NULL, item);
}

bool is_fused(Call *call)
{
    return call->fused;
}
