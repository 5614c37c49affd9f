/* Equality and order. */
#include "ops/families.h"

#include "base/utf8.h"
#include "ops/equal.h"
#include "ops/pair.h"

typedef enum {
    EQUAL,
    UNEQUAL,
    LESS,
    LESS_OR_EQUAL,
    GREATER,
    GREATER_OR_EQUAL
} Relation;

/* Variant. */
enum {
    SLOT_AND_WORD = AFTER_PAIRS
};

INLINE bool holds(Relation relation, double a, double b)
{
    switch (relation) {
    case EQUAL:
        return a == b;
    case UNEQUAL:
        return a != b;
    case LESS:
        return a < b;
    case LESS_OR_EQUAL:
        return a <= b;
    case GREATER:
        return a > b;
    default:
        return a >= b;
    }
}

static Value order_strings(Context *context, const Node *node, Relation relation, Value a, Value b)
{
    size_t shared;
    int order = utf8_order(a.as.string, a.length, b.as.string, b.length, &shared);
    return spend_bytes(context, node, shared) ? make_boolean(holds(relation, order, 0)) : FAILURE;
}

/* Unless both sides are strings, both must be numbers or be coerced to them. */
static COLD Value order_mixed(Context *context, const Node *node, Relation relation, Value *sides)
{
    for (size_t i = 0; i < 2; i++) {
        const Node *argument = &node->args[i];
        if (sides[i].type == ARREXP_NUMBER)
            continue;
        if (sides[i].type != ARREXP_STRING || coerces(node))
            sides[i] = mismatch(context, argument, sides[i]);
        else if (sides[!i].type == ARREXP_NUMBER)
            return fail_type(context, argument, TYPE_BIT(ARREXP_NUMBER), sides[i]);
        if (failed(sides[i]))
            return FAILURE;
    }
    return make_boolean(holds(relation, sides[0].as.number, sides[1].as.number));
}

static NOINLINE Value compare_others(Context *context, const Node *node, Relation relation, Value a,
                                     Value b)
{
    if (failed(b))
        return b;
    if (relation == EQUAL || relation == UNEQUAL) {
        Value equal = values_equal(context, node, a, b);
        return failed(equal) ? equal : make_boolean(equal.as.boolean == (relation == EQUAL));
    }
    if (a.type == ARREXP_STRING && b.type == ARREXP_STRING)
        return order_strings(context, node, relation, a, b);
    return order_mixed(context, node, relation, (Value[]){a, b});
}

INLINE Value compare(Context *context, const Node *node, Relation relation, Value a, Value b)
{
    if (LIKELY(a.type == ARREXP_NUMBER && b.type == ARREXP_NUMBER))
        return make_boolean(holds(relation, a.as.number, b.as.number));
    return compare_others(context, node, relation, a, b);
}

INLINE Value compare_any(Context *context, const Node *node, Relation relation)
{
    Value a = eval(context, &node->args[0]);
    return failed(a) ? FAILURE : compare(context, node, relation, a, eval(context, &node->args[1]));
}

INLINE Value compare_pair(Context *context, const Node *node, Relation relation, Side left,
                          Side right)
{
    Value a = eval_side(context, &node->args[0], left);
    return failed(a)
               ? FAILURE
               : compare(context, node, relation, a, eval_side(context, &node->args[1], right));
}

INLINE Value compare_word(Context *context, const Node *node, Relation relation, Run *general)
{
    const Value *text = word_slot(context, node);
    if (UNLIKELY(text->type != ARREXP_STRING))
        return general(context, node);
    return make_boolean(is_the_word(node, text) == (relation == EQUAL));
}

#define DEFINE_FORMS(name, relation)                               \
    static NOINLINE Value name(Context *context, const Node *node) \
    {                                                              \
        return compare_any(context, node, relation);               \
    }                                                              \
    DEFINE_PAIRS(name, compare_pair, relation)

DEFINE_FORMS(op_equal, EQUAL)
DEFINE_FORMS(op_unequal, UNEQUAL)
DEFINE_FORMS(op_less, LESS)
DEFINE_FORMS(op_less_or_equal, LESS_OR_EQUAL)
DEFINE_FORMS(op_greater, GREATER)
DEFINE_FORMS(op_greater_or_equal, GREATER_OR_EQUAL)

static Value op_equal_word(Context *context, const Node *node)
{
    return compare_word(context, node, EQUAL, op_equal);
}

bool is_word_test(const Node *node)
{
    return dispatch_table[node->opcode] == op_equal_word;
}

static Value op_unequal_word(Context *context, const Node *node)
{
    return compare_word(context, node, UNEQUAL, op_unequal);
}

/* Stops at the first pair for which the relation does not hold. */
static Value chain(Context *context, const Node *node, Relation relation)
{
    Value previous = arg(context, node, 0);
    Value result = failed(previous) ? previous : make_boolean(true);
    for (uint32_t i = 1; i < node->count && is_truthy(result); i++) {
        Value next = arg(context, node, i);
        if (failed(next))
            return next;
        result = relation == EQUAL
                     ? values_equal(context, node, previous, next)
                     : make_boolean(holds(relation, previous.as.number, next.as.number));
        previous = next;
    }
    return result;
}

#define DEFINE_CHAIN(name, relation)                      \
    static Value name(Context *context, const Node *node) \
    {                                                     \
        return chain(context, node, relation);            \
    }

DEFINE_CHAIN(op_all_equal, EQUAL)
DEFINE_CHAIN(op_increasing, LESS)
DEFINE_CHAIN(op_non_decreasing, LESS_OR_EQUAL)
DEFINE_CHAIN(op_decreasing, GREATER)
DEFINE_CHAIN(op_non_increasing, GREATER_OR_EQUAL)

static bool build_equality(Call *call)
{
    if (!build_pair(call))
        return false;
    const Node *args = call->node->args;
    Value word = is_constant(&args[1]) ? args[1].constant : MISSING;
    if (call_may_tune(call) && args[0].opcode == OP_SLOT && word.type == ARREXP_STRING &&
        word.length <= 8) {
        call->node->word = bytes_pack(word.as.string, word.length);
        call_use_variant(call, SLOT_AND_WORD);
    }
    return true;
}

/* clang-format off */
const Operator compare_operators[] = {
    {"==", op_equal, 2, 2, "", 0, build_equality, "a b", "Whether two values are equal"},
    PAIR_ROWS(op_equal)
    {.run = op_equal_word, .flags = SETTLED},
    {"!=", op_unequal, 2, 2, "", 0, build_equality, "a b", "Whether two values differ"},
    PAIR_ROWS(op_unequal)
    {.run = op_unequal_word, .flags = SETTLED},
    {"<", op_less, 2, 2, "cc", COERCES, build_pair, "a b", "Whether a is below b"},
    PAIR_ROWS(op_less)
    {"<=", op_less_or_equal, 2, 2, "cc", COERCES, build_pair, "a b", "Whether a is at most b"},
    PAIR_ROWS(op_less_or_equal)
    {">", op_greater, 2, 2, "cc", COERCES, build_pair, "a b", "Whether a is above b"},
    PAIR_ROWS(op_greater)
    {">=", op_greater_or_equal, 2, 2, "cc", COERCES, build_pair, "a b", "Whether a is at least b"},
    PAIR_ROWS(op_greater_or_equal)
    {"all-equal", op_all_equal, 1, MANY, "", 0, NULL, "value ...", "Whether all are equal"},
    {"increasing", op_increasing, 1, MANY, "*n", 0, NULL, "number ...",
     "Whether each is below the next"},
    {"non-decreasing", op_non_decreasing, 1, MANY, "*n", 0, NULL, "number ...",
     "Whether none is above the next"},
    {"decreasing", op_decreasing, 1, MANY, "*n", 0, NULL, "number ...",
     "Whether each is above the next"},
    {"non-increasing", op_non_increasing, 1, MANY, "*n", 0, NULL, "number ...",
     "Whether none is below the next"},
    END_OF_FAMILY,
};
/* clang-format on */
