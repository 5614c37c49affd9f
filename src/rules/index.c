#include "rules/index.h"

#include "advice/warn.h"
#include "base/excerpt.h"
#include "data/record.h"
#include "data/sharing.h"
#include "value/index.h"

bool guard_of(const Node *node, Guard *guard)
{
    if (node->opcode == OP_FINISH)
        node = node->args;
    return has_arguments(node) && operator_of(node)->guard && operator_of(node)->guard(node, guard);
}

bool guard_field(const Node *node, Guard *guard)
{
    if (node->opcode != OP_SLOT)
        return false;
    if (!guard->field)
        guard->field = node;
    return guard->field->absent == node->absent && guard->field->slot == node->slot;
}

bool guard_label(Value label, Guard *guard)
{
    if (!guard->room)
        return false;
    guard->room--;
    if (!is_scalar(label))
        return is_container(label);
    guard->failed = !buffer_append(&guard->labels, &label, sizeof label);
    return !guard->failed;
}

enum {
    /*
     * Many short rules can each name one long constant, so the text's size is no bound on labels.
     */
    MOST_LABELS = 4 << 20
};

typedef struct {
    Program *program;
    RuleSet *set;
    Arena scratch; /* holds the two tables */
    Table names;
    Table fields; /* a GuardedField for each FieldKey */
    Guard guard;
} Builder;

/* What the rules of one GuardedField have in common. It has no padding, as its bytes are hashed. */
typedef struct {
    int32_t slot;
    uint16_t absent;
    Types types;
} FieldKey;

_Static_assert(sizeof(FieldKey) == sizeof(int32_t) + sizeof(uint16_t) + sizeof(Types),
               "no padding");

static const char *keep_name(Builder *builder, const char *name)
{
    Value key = make_string(name, strlen(name));
    Value *seen = table_enter(&builder->names, &builder->scratch, key);
    if (!seen)
        return NULL;
    if (seen->type != ARREXP_MISSING) {
        error_set(ARREXP_ERROR_BUILD, "two rules are named '%s'", excerpt_name(name).text);
        return NULL;
    }
    *seen = NULL_VALUE;
    return arena_copy(&builder->program->arena, name, key.length);
}

/* Puts a rule at the front of a list, unless it is there already. */
static const RuleList *prepend(Arena *arena, const RuleList *list, size_t rule)
{
    if (list && list->rule == rule)
        return list;
    RuleList *longer = arena_alloc(arena, sizeof *longer);
    if (longer)
        *longer = (RuleList){list, rule};
    return longer;
}

static bool add_label(Arena *arena, GuardedField *field, Value label, size_t rule)
{
    field->label_types |= (Types)TYPE_BIT(json_type(label));
    LabelRoom *room = arena_alloc(arena, sizeof *room);
    Value *entry = room ? table_enter(&field->labels, arena, label_key(label, room)) : NULL;
    const RuleList *list = entry ? prepend(arena, rule_list(entry), rule) : NULL;
    if (list)
        *entry = make_view(ARREXP_NULL, list, 0);
    return list != NULL;
}

/* The group for the builder's guard, which is added if it is new. */
static GuardedField *find_field(Builder *builder, size_t rule)
{
    const Guard *guard = &builder->guard;
    FieldKey *key = arena_alloc(&builder->scratch, sizeof *key);
    if (!key)
        return NULL;
    *key = (FieldKey){guard->field->slot, (uint16_t)guard->field->absent, guard->types};
    Value *entry = table_enter(&builder->fields, &builder->scratch,
                               make_view(ARREXP_STRING, key, sizeof *key));
    if (!entry)
        return NULL;
    GuardedField *field;
    if (entry->type != ARREXP_MISSING) {
        memcpy(&field, &entry->as.string, sizeof(GuardedField *));
    } else if ((field = arena_alloc(&builder->program->arena, sizeof *field))) {
        *field = (GuardedField){.next = builder->set->fields,
                                .reader = guard->field,
                                .reader_rule = rule,
                                .types = guard->types};
        builder->set->fields = field;
        *entry = make_view(ARREXP_NULL, field, 0);
    }
    return field;
}

static bool add_guarded(Builder *builder, size_t rule)
{
    Arena *arena = &builder->program->arena;
    GuardedField *field = find_field(builder, rule);
    if (!field || !(field->all = prepend(arena, field->all, rule)))
        return false;
    const Value *labels = (const void *)builder->guard.labels.bytes;
    for (size_t i = 0; i < builder->guard.labels.length / sizeof *labels; i++) {
        if (!add_label(arena, field, labels[i], rule))
            return false;
    }
    builder->set->rules[rule].otherwise = builder->guard.otherwise;
    return true;
}

/* Whether a rule has a guard by which it may be skipped. If so, it is left in builder->guard. */
static bool find_guard(Builder *builder, const Rule *rule)
{
    const Program *program = builder->program;
    if (rule->formula_count != 1 || program->options.trace)
        return false;
    const Formula *formula = &program->formulas[rule->first_formula];
    Guard *guard = &builder->guard;
    guard->field = NULL;
    guard->types = ANY_SCALAR;
    guard->labels.length = 0;
    if (!guard_of(&formula->root, guard) || is_truthy(guard->otherwise))
        return false;
    uint64_t comparisons = formula->cost + guard->labels.length / sizeof(Value);
    return comparisons * (1 + LONGEST_GUARDED / BYTES_PER_STEP) <=
           program->limits.steps / GUARD_DIVISOR;
}

static bool index_rule(Builder *builder, size_t index)
{
    if (find_guard(builder, &builder->set->rules[index]))
        return add_guarded(builder, index);
    rule_mark(builder->set->unguarded, index);
    return !builder->guard.failed;
}

static bool add_rules(Builder *builder, const arrexp_rule *given, const char **names)
{
    for (size_t i = 0; i < builder->set->count; i++) {
        bool named = i < builder->program->info.rule_count;
        if ((named && !(names[i] = keep_name(builder, given[i].name))) || !index_rule(builder, i)) {
            error_set_rule(i + 1);
            return false;
        }
    }
    return true;
}

bool rules_index(Program *program, const arrexp_rule *given, Rule *rules, size_t count)
{
    size_t bitmap_size = rule_words(count) * sizeof(uint64_t);
    RuleSet *set = arena_alloc(&program->arena, sizeof *set);
    void *bitmap = set ? arena_alloc(&program->arena, bitmap_size) : NULL;
    const char **names = bitmap ? arena_alloc(&program->arena, count * sizeof *names) : NULL;
    if (!names)
        return false;
    *set = (RuleSet){.rules = rules, .count = count, .unguarded = memset(bitmap, 0, bitmap_size)};
    program->rules = set;
    program->info.rule_names = names;

    Builder builder = {.program = program, .set = set, .guard.room = MOST_LABELS};
    bool added = table_reserve(&builder.names, &builder.scratch, (uint32_t)count) &&
                 add_rules(&builder, given, names);
    buffer_free(&builder.guard.labels);
    arena_free(&builder.scratch);
    return added;
}

/* The value of a guarded field; MISSING if its rules must be run to find out what they give. */
static Value read_guarded(Context *context, const GuardedField *field)
{
    Budget most = {context->program->limits.steps / GUARD_DIVISOR,
                   context->program->limits.memory / GUARD_DIVISOR};
    start_afresh(context, most.steps, most.memory);
    Value value = context->slots[field->reader->slot];
    if (!is_plain_scalar(value)) {
        context->rule = field->reader_rule + 1; /* for a warning */
        context->quiet++;
        value = record_read(context, field->reader);
        context->quiet--;
    }
    /* Looking for a key in an array earns a warning, which only running the rule gives. */
    if (value.type == ARREXP_MISSING && field->reader->absent == ABSENT_NULL &&
        !record_is_array(context))
        value = NULL_VALUE;
    if (failed(value) && error_last()->kind == ARREXP_ERROR_MEMORY)
        return FAILURE;
    bool cheap = value.type != ARREXP_STRING || value.length <= LONGEST_GUARDED;
    return is_scalar(value) && field->types >> value.type & 1 && cheap ? value : MISSING;
}

INLINE void mark_rules(Context *context, const RuleList *list)
{
    for (; list; list = list->next)
        rule_mark(candidates(context), list->rule);
}

INLINE const RuleList *rules_labelled(const GuardedField *field, Value label)
{
    LabelRoom room;
    return rule_list(table_find(&field->labels, label_key(label, &room)));
}

/* A rule whose label only looks like the value earns a warning, which only running it gives. */
static NOINLINE void mark_lookalikes(Context *context, const GuardedField *field, Value value)
{
    if (!take_look(context, WATCH_TYPES))
        return;
    Lookalikes found;
    lookalikes_of(value, field->label_types, &found);
    for (size_t i = 0; i < found.count; i++)
        mark_rules(context, rules_labelled(field, found.values[i]));
}

static bool mark_candidates(Context *context, const GuardedField *field)
{
    Value value = read_guarded(context, field);
    if (failed(value))
        return false;
    mark_rules(context, value.type == ARREXP_MISSING ? field->all : rules_labelled(field, value));
    if (UNLIKELY(field->label_types & ~(TYPE_BIT(value.type) | TYPE_NULL)) && !is_nullish(value) &&
        is_watching(context, WATCH_TYPES))
        mark_lookalikes(context, field, value);
    return true;
}

Value rules_open(Context *context)
{
    const RuleSet *set = context->program->rules;
    size_t size = rule_words(set->count) * sizeof(uint64_t);
    bool opened = buffer_reserve(&context->candidates, size) && sharing_open(context);
    if (opened)
        memcpy(candidates(context), set->unguarded, size);
    for (const GuardedField *field = set->fields; opened && field; field = field->next)
        opened = mark_candidates(context, field);
    context->next_match = 0;
    context->next_formula = context->formula_end = 0;
    if (!opened)
        context->program = NULL;
    return opened ? NULL_VALUE : FAILURE;
}
