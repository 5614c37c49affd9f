/* Truth, and choosing by it. */
#include "ops/families.h"

#include "ops/equal.h"

/* Variant. */
enum {
    WORD_TESTS = 1 /* every condition is one, and every result a short constant */
};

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

static Value op_boolean(Context *context, const Node *node)
{
    return eval_truth(context, &node->args[0]);
}

static Value op_not(Context *context, const Node *node)
{
    Value truth = eval_truth(context, &node->args[0]);
    return failed(truth) ? FAILURE : make_boolean(!truth.as.boolean);
}

/* The first argument whose truth is `decisive` settles the answer. */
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

static Value op_all(Context *context, const Node *node)
{
    return connect(context, node, false);
}

static Value op_any(Context *context, const Node *node)
{
    return connect(context, node, true);
}

static NOINLINE Value op_if(Context *context, const Node *node)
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

/* Makes no call, and so needs no stack frame. */
static Value op_if_words(Context *context, const Node *node)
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

static bool only_tests_words(const Node *node)
{
    for (uint32_t i = 0; i < node->count; i++) {
        bool condition = i % 2 == 0 && i + 1 < node->count;
        if (!(condition ? is_word_test(&node->args[i]) : is_short_scalar(&node->args[i])))
            return false;
    }
    return true;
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
    if (!call_branch(call, &dearest))
        return false;
    if (only_tests_words(call->node))
        call_use_variant(call, WORD_TESTS);
    return true;
}

/* clang-format off */
const Operator logic_operators[] = {
    {"!", op_not, 1, 1, "", 0, NULL, "value", "Whether a value is falsy"},
    {"boolean", op_boolean, 1, 1, "", 0, NULL, "value", "Whether a value is truthy"},
    {"to-boolean", op_boolean, 1, 1, "", 0, NULL, "value", "The same as boolean"},
    {"all", op_all, 0, MANY, "", SETTLED, NULL, "value ...", "Whether every value is truthy"},
    {"any", op_any, 0, MANY, "", SETTLED, NULL, "value ...", "Whether some value is truthy"},
    {"if", op_if, 3, MANY, "", 0, build_if, "condition result ... fallback",
     "The result after the first truthy condition"},
    {.run = op_if_words, .flags = SETTLED},
    {"case", op_if, 3, MANY, "", 0, build_if, "condition result ... fallback", "The same as if"},
    {.run = op_if_words, .flags = SETTLED},
    END_OF_FAMILY,
};
/* clang-format on */
