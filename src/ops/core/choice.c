/* Choosing by a label. Labels are literals, and are found by their hash. */
#include "ops/family.h"

#include "ops/block/functions.h"
#include "ops/core/guards.h"
#include "value/index.h"
#include "value/label.h"

Value op_match(Context *context, const Node *node)
{
    Value input = eval(context, &node->args[0]);
    if (failed(input))
        return input;
    const Value *found = NULL;
    if (is_number(input) || input.type == ARREXP_STRING) {
        LabelRoom room;
        Value key = label_key(input, &room);
        if (!spend_bytes(context, node, key.length))
            return FAILURE;
        found = table_find(node->table, key);
    }
    return eval(context, &node->args[found ? ordinal_of(found) : node->count - 1]);
}

static bool is_label(Value label)
{
    if (label.type != ARREXP_NUMBER)
        return label.type == ARREXP_STRING || is_wide(label);
    return fabs(label.as.number) < 0x1p53 && label.as.number == floor(label.as.number);
}

/* Enters a label in the table, leading to the argument that comes next. */
static bool add_label(Call *call, Table *table, const Node *node, Value label)
{
    if (!is_label(label))
        return call_refuse(call, node, "a string, a whole number or an array of them", label);
    if (table->count && table->members[0].key.type != json_type(label))
        return call_refuse(call, node, "a label of the first label's type", label);
    Arena *arena = &call->compiler->program->arena;
    LabelRoom *room = arena_alloc(arena, sizeof *room);
    Value *output = room ? table_enter(table, arena, label_key(label, room)) : NULL;
    if (!output)
        return compile_failed(node->origin);
    if (output->type != ARREXP_MISSING)
        return call_refuse(call, node, "a label that is not used already", label);
    *output = make_ordinal(call->index);
    return true;
}

static bool build_labels(Call *call, Table *table)
{
    const Node *node = call_literal(call);
    if (!node)
        return false;
    Value labels = node->constant;
    if (labels.type != ARREXP_ARRAY || labels.length == 0)
        return add_label(call, table, node, labels);
    for (uint32_t i = 0; i < labels.length; i++) {
        if (!add_label(call, table, node, labels.as.items[i]))
            return false;
    }
    return true;
}

static bool build_match(Call *call)
{
    Table *table = call_table(call, sizeof *table);
    if (!table || !call_parity(call, false) || !call_expression(call))
        return false;
    uint64_t costliest = 0;
    while (call->next->next) {
        if (!build_labels(call, table) || !call_branch(call, &costliest))
            return false;
    }
    return call_branch(call, &costliest) != NULL;
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "match", .arguments = "input label result ... fallback",
     .summary = "The result whose label equals the input",
     .min_args = 4, .max_args = MANY, .gives = ANY_VALUE,
     .opcode = OP_MATCH, .block = block_match, .build = build_match, .guard = guard_match},
};
/* clang-format on */

DEFINE_FAMILY(choice_family, rows);
