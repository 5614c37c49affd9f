/* What Dala and Elise lower to where their rules differ from the array expressions' own. */
#include "ops/family.h"

#include "ops/text/join.h"

Value op_dala_concat(Context *context, const Node *node)
{
    Value few[FEW_ARGS];
    Value *parts = room_for_args(context, node, few);
    if (!parts || !all_args(context, node, parts))
        return FAILURE;
    for (uint32_t i = 0; i < node->count; i++) {
        if (parts[i].type == ARREXP_BOOLEAN)
            parts[i] = parts[i].as.boolean ? STRING_OF("TRUE") : STRING_OF("FALSE");
    }
    return join_parts(context, node, parts, node->count, STRING_OF(""));
}

/* The row accepts only a boolean, so there is nothing more to check. */
Value op_dala_bool(Context *context, const Node *node)
{
    return arg(context, node, 0);
}

static bool is_true_in_elise(Value value)
{
    return value.type == ARREXP_BOOLEAN ? value.as.boolean : value.type != ARREXP_NULL;
}

Value op_elise_bool(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    return failed(value) ? value : make_boolean(is_true_in_elise(value));
}

/*
 * Gives the first value whose truth is `decisive`, or else the last. With no arguments it gives
 * `value`.
 */
static Value connect(Context *context, const Node *node, bool decisive, Value value)
{
    for (uint32_t i = 0; i < node->count; i++) {
        value = arg(context, node, i);
        if (failed(value) || is_true_in_elise(value) == decisive)
            break;
    }
    return value;
}

Value op_elise_and(Context *context, const Node *node)
{
    return connect(context, node, false, make_boolean(true));
}

Value op_elise_or(Context *context, const Node *node)
{
    return connect(context, node, true, NULL_VALUE);
}

Value op_elise_shown(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    return value.type == ARREXP_NULL ? STRING_OF("nil") : value;
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "dala-concat", .arguments = "scalar ...",
     .summary = "As concat, with booleans as TRUE and FALSE",
     .min_args = 0, .max_args = MANY, .takes = "*v", .gives = TYPE_STRING,
     .opcode = OP_DALA_CONCAT},
    {.name = "dala-bool", .arguments = "boolean", .summary = "A value that must be a boolean",
     .min_args = 1, .max_args = 1, .takes = "b", .gives = TYPE_BOOLEAN, .opcode = OP_DALA_BOOL},
    {.name = "elise-bool", .arguments = "value", .summary = "True unless null or false",
     .min_args = 1, .max_args = 1, .gives = TYPE_BOOLEAN, .opcode = OP_ELISE_BOOL},
    {.name = "elise-and", .arguments = "value ...",
     .summary = "The first null or false, or the last value",
     .min_args = 0, .max_args = MANY, .gives = ANY_VALUE, .opcode = OP_ELISE_AND},
    {.name = "elise-or", .arguments = "value ...",
     .summary = "The first that is neither null nor false, or the last value",
     .min_args = 0, .max_args = MANY, .gives = ANY_VALUE, .opcode = OP_ELISE_OR},
    {.name = "elise-shown", .arguments = "value", .summary = "\"nil\" for null; else the value",
     .min_args = 1, .max_args = 1, .gives = ANY_VALUE, .opcode = OP_ELISE_SHOWN},
};
/* clang-format on */

DEFINE_FAMILY(dialect_family, rows);
