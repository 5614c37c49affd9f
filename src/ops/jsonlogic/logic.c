/* JSONLogic's truth, and the operators that pick a value by it. */
#include "ops/family.h"

#include "ops/jsonlogic/convert.h"
#include "runtime/guard.h"

Value op_jsonlogic_bool(Context *context, const Node *node)
{
    Value value = eval(context, node->args);
    return failed(value) ? FAILURE : make_boolean(is_true_in_jsonlogic(value));
}

/* Gives the first value whose truth is `decisive`, or else the last. */
INLINE Value connect(Context *context, const Node *node, bool decisive)
{
    if (UNLIKELY(node->count == 0))
        return is_lenient(context) ? MISSING : make_boolean(false);
    const Node *last = node->args + node->count - 1;
    for (const Node *argument = node->args; argument < last; argument++) {
        Value value = eval(context, argument);
        if (is_true_in_jsonlogic(value) == decisive || failed(value))
            return value;
    }
    return eval(context, last);
}

Value op_jsonlogic_and(Context *context, const Node *node)
{
    return connect(context, node, false);
}

Value op_jsonlogic_or(Context *context, const Node *node)
{
    return connect(context, node, true);
}

/* Whether an argument is falsy for every value but the labels. */
static bool guard_falsy(const Node *argument, Guard *guard)
{
    return guard_of(argument, guard) && !is_true_in_jsonlogic(guard->otherwise);
}

static bool guard_bool(const Node *node, Guard *guard)
{
    bool guarded = guard_falsy(node->args, guard);
    guard->otherwise = make_boolean(false);
    return guarded;
}

static bool guard_and(const Node *node, Guard *guard)
{
    return node->count && guard_falsy(node->args, guard);
}

static bool guard_or(const Node *node, Guard *guard)
{
    for (uint32_t i = 0; i < node->count; i++) {
        if (!guard_falsy(&node->args[i], guard))
            return false;
    }
    return node->count != 0;
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "jsonlogic-bool", .arguments = "value",
     .summary = "As boolean, but an empty array is false",
     .min_args = 1, .max_args = 1, .gives = TYPE_BOOLEAN,
     .opcode = OP_JSONLOGIC_BOOL, .guard = guard_bool},
    {.name = "jsonlogic-and", .arguments = "value ...",
     .summary = "The first falsy value, or the last",
     .min_args = 0, .max_args = MANY, .gives = ANY_VALUE,
     .opcode = OP_JSONLOGIC_AND, .guard = guard_and},
    {.name = "jsonlogic-or", .arguments = "value ...",
     .summary = "The first truthy value, or the last",
     .min_args = 0, .max_args = MANY, .gives = ANY_VALUE,
     .opcode = OP_JSONLOGIC_OR, .guard = guard_or},
};
/* clang-format on */

DEFINE_FAMILY(jsonlogic_logic_family, rows);
