/* Truth, and choosing by it. */
#include "ops/families.h"

static Value op_boolean(Context *context, const Node *node)
{
    Value value = eval(context, &node->args[0]);
    return failed(value) ? value : make_boolean(is_truthy(value));
}

static Value op_not(Context *context, const Node *node)
{
    Value value = eval(context, &node->args[0]);
    return failed(value) ? value : make_boolean(!is_truthy(value));
}

/* The first argument whose truth is `decisive` settles the answer. */
INLINE Value connect(Context *context, const Node *node, bool decisive)
{
    const Node *end = node->args + node->count;
    for (const Node *argument = node->args; argument < end; argument++) {
        Value value = eval(context, argument);
        if (failed(value))
            return value;
        if (is_truthy(value) == decisive)
            return make_boolean(decisive);
    }
    return make_boolean(!decisive);
}

static Value op_all(Context *context, const Node *node)
{
    return connect(context, node, false);
}

static Value op_any(Context *context, const Node *node)
{
    return connect(context, node, true);
}

static Value op_if(Context *context, const Node *node)
{
    const Node *fallback = node->args + node->count - 1;
    for (const Node *condition = node->args; condition < fallback; condition += 2) {
        Value value = eval(context, condition);
        if (failed(value))
            return value;
        if (is_truthy(value))
            return eval(context, condition + 1);
    }
    return eval(context, fallback);
}

static bool build_if(Call *call)
{
    if (!call_parity(call, true))
        return false;
    uint64_t dearest = 0;
    while (call->next->next) {
        if (!call_expression(call) || !call_branch(call, &dearest))
            return false;
    }
    return call_branch(call, &dearest) != NULL;
}

/* clang-format off */
const Operator logic_operators[] = {
    {"!", op_not, 1, 1, "", 0, NULL, "value", "Whether a value is falsy"},
    {"boolean", op_boolean, 1, 1, "", 0, NULL, "value", "Whether a value is truthy"},
    {"to-boolean", op_boolean, 1, 1, "", 0, NULL, "value", "The same as boolean"},
    {"all", op_all, 0, MANY, "", 0, NULL, "value ...", "Whether every value is truthy"},
    {"any", op_any, 0, MANY, "", 0, NULL, "value ...", "Whether some value is truthy"},
    {"if", op_if, 3, MANY, "", 0, build_if, "condition result ... fallback",
     "The result after the first truthy condition"},
    {"case", op_if, 3, MANY, "", 0, build_if, "condition result ... fallback", "The same as if"},
    END_OF_FAMILY,
};
/* clang-format on */
