/* Truth, and choosing by it. */
#include "ops/family.h"

#include "ops/block/functions.h"
#include "ops/core/equal.h"
#include "ops/core/guards.h"

enum {
    SHORT_RESULT = 256
};

/* A boolean, or FAILURE. */
INLINE Value eval_truth(Context *context, const Node *node)
{
    Value value = eval(context, node);
    if (LIKELY(value.type == ARREXP_BOOLEAN))
        return make_boolean(value.as.boolean);
    return failed(value) ? FAILURE : make_boolean(is_truthy(value));
}

Value op_boolean(Context *context, const Node *node)
{
    return eval_truth(context, &node->args[0]);
}

Value op_not(Context *context, const Node *node)
{
    Value truth = eval_truth(context, &node->args[0]);
    return failed(truth) ? FAILURE : make_boolean(!truth.as.boolean);
}

/* Stops at the first argument whose truth is `decisive`, which is then the answer. */
INLINE Value connect(Context *context, const Node *node, bool decisive)
{
    const Node *end = node->args + node->count;
    for (const Node *argument = node->args; argument < end; argument++) {
        Value truth = eval_truth(context, argument);
        if (failed(truth))
            return FAILURE;
        if (truth.as.boolean == decisive)
            return make_boolean(decisive);
    }
    return make_boolean(!decisive);
}

Value op_all(Context *context, const Node *node)
{
    return connect(context, node, false);
}

Value op_any(Context *context, const Node *node)
{
    return connect(context, node, true);
}

NOINLINE Value op_if(Context *context, const Node *node)
{
    const Node *fallback = node->args + node->count - 1;
    for (const Node *condition = node->args; condition < fallback; condition += 2) {
        Value truth = eval_truth(context, condition);
        if (failed(truth))
            return FAILURE;
        if (truth.as.boolean)
            return eval(context, condition + 1);
    }
    return eval(context, fallback);
}

/* This makes no call but a tail call, and so needs no stack frame. */
Value op_if_words(Context *context, const Node *node)
{
    const Node *fallback = node->args + node->count - 1;
    for (const Node *test = node->args; test < fallback; test += 2) {
        const Value *text = word_slot(context, test);
        if (UNLIKELY(text->type != ARREXP_STRING))
            return op_if(context, node);
        if (is_the_word(test, text))
            return test[1].constant;
    }
    return fallback->constant;
}

static bool is_short_scalar(const Node *node)
{
    return is_constant(node) && is_scalar(node->constant) && node->constant.length <= SHORT_RESULT;
}

/* Whether every condition compares a slot with a word, and every result is a short constant. */
static bool only_tests_words(Call *call)
{
    const Node *node = call->node;
    for (uint32_t i = 0; i < node->count; i++) {
        bool condition = i % 2 == 0 && i + 1 < node->count;
        if (!(condition ? node->args[i].opcode == OP_EQUAL_WORD : is_short_scalar(&node->args[i])))
            return false;
    }
    return true;
}

static bool build_if(Call *call)
{
    if (!call_parity(call, true))
        return false;
    uint64_t costliest = 0;
    while (call->next->next) {
        if (!call_expression(call) || !call_branch(call, &costliest))
            return false;
    }
    return call_branch(call, &costliest) != NULL;
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "!", .arguments = "value", .summary = "Whether a value is falsy",
     .min_args = 1, .max_args = 1, .gives = TYPE_BOOLEAN, .opcode = OP_NOT, .block = block_not},
    {.name = "boolean", .arguments = "value", .summary = "Whether a value is truthy",
     .min_args = 1, .max_args = 1, .gives = TYPE_BOOLEAN, .opcode = OP_BOOLEAN, .block = block_all,
     .guard = guard_all},
    {.name = "to-boolean", .arguments = "value", .summary = "The same as boolean",
     .min_args = 1, .max_args = 1, .gives = TYPE_BOOLEAN, .opcode = OP_BOOLEAN, .block = block_all,
     .guard = guard_all},
    {.name = "all", .arguments = "value ...", .summary = "Whether every value is truthy",
     .min_args = 0, .max_args = MANY, .gives = TYPE_BOOLEAN, .opcode = OP_ALL, .block = block_all,
     .guard = guard_all},
    {.name = "any", .arguments = "value ...", .summary = "Whether some value is truthy",
     .min_args = 0, .max_args = MANY, .gives = TYPE_BOOLEAN, .opcode = OP_ANY, .block = block_any,
     .guard = guard_any},
    {.name = "if", .arguments = "condition result ... fallback",
     .summary = "The result after the first truthy condition",
     .min_args = 3, .max_args = MANY, .gives = ANY_VALUE, .opcode = OP_IF, .block = block_if,
     .build = build_if,
     .guard = guard_if,
     .variants = VARIANTS({.opcode = OP_IF_WORDS, .fast_path = true, .paid = true,
                           .fits = only_tests_words})},
    {.name = "case", .arguments = "condition result ... fallback", .summary = "The same as if",
     .min_args = 3, .max_args = MANY, .gives = ANY_VALUE, .opcode = OP_IF, .block = block_if,
     .build = build_if,
     .guard = guard_if,
     .variants = VARIANTS({.opcode = OP_IF_WORDS, .fast_path = true, .paid = true,
                           .fits = only_tests_words})},
};
/* clang-format on */

DEFINE_FAMILY(logic_family, rows);
