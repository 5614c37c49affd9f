/* What Dala and Elise lower to where their rules differ from the array expressions' own. */
#include "ops/families.h"

#include "ops/join.h"

static Value op_dala_concat(Context *context, const Node *node)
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

/* Its row does the checking. */
static Value op_dala_bool(Context *context, const Node *node)
{
    return arg(context, node, 0);
}

static bool is_true_in_elise(Value value)
{
    return value.type == ARREXP_BOOLEAN ? value.as.boolean : value.type != ARREXP_NULL;
}

static Value op_elise_bool(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    return failed(value) ? value : make_boolean(is_true_in_elise(value));
}

/* The first value whose truth is `decisive`, or else the last; `value` is the one for none. */
static Value connect(Context *context, const Node *node, bool decisive, Value value)
{
    for (uint32_t i = 0; i < node->count; i++) {
        value = arg(context, node, i);
        if (failed(value) || is_true_in_elise(value) == decisive)
            break;
    }
    return value;
}

static Value op_elise_and(Context *context, const Node *node)
{
    return connect(context, node, false, make_boolean(true));
}

static Value op_elise_or(Context *context, const Node *node)
{
    return connect(context, node, true, NULL_VALUE);
}

static Value op_elise_shown(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    return value.type == ARREXP_NULL ? STRING_OF("nil") : value;
}

/* clang-format off */
const Operator dialect_operators[] = {
    {"dala-concat", op_dala_concat, 0, MANY, "*v", 0, NULL, "scalar ...",
     "As concat, with booleans as TRUE and FALSE"},
    {"dala-bool", op_dala_bool, 1, 1, "b", 0, NULL, "boolean", "A value that must be a boolean"},
    {"elise-bool", op_elise_bool, 1, 1, "", 0, NULL, "value", "True unless null or false"},
    {"elise-and", op_elise_and, 0, MANY, "", 0, NULL, "value ...",
     "The first null or false, or the last value"},
    {"elise-or", op_elise_or, 0, MANY, "", 0, NULL, "value ...",
     "The first that is neither null nor false, or the last value"},
    {"elise-shown", op_elise_shown, 1, 1, "", 0, NULL, "value", "\"nil\" for null; else the value"},
    END_OF_FAMILY,
};
/* clang-format on */
