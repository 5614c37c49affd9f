/* The operators that test equality and order. */
#include "ops/core/compare.h"
#include "ops/core/common.h"
#include "ops/family.h"

#include "advice/warn.h"
#include "base/utf8.h"
#include "columns/operators.h"

static Value numbers_relate(Context *context, const Node *node, Relation relation, Value a, Value b)
{
    if (!is_int64(a) && !is_int64(b))
        return make_boolean(holds(relation, a.as.number, b.as.number));
    return charge(context, node, order_steps(a, b))
               ? make_boolean(holds(relation, number_order(a, b), 0))
               : FAILURE;
}

INLINE Value texts_relate(Context *context, const Node *node, Relation relation, Value a, Value b)
{
    size_t shared;
    int order = utf8_order(a.as.string, a.length, b.as.string, b.length, &shared);
    return charge_bytes(context, node, shared) ? make_boolean(holds(relation, order, 0)) : FAILURE;
}

static NOINLINE Value watch_texts(Context *context, const Node *node, Relation relation, Value a,
                                  Value b)
{
    return relation <= UNEQUAL || warn_if_misordered(context, node, a, b)
               ? texts_relate(context, node, relation, a, b)
               : fail_here(node);
}

INLINE Value order_texts(Context *context, const Node *node, Relation relation, Value a, Value b)
{
    return may_be_misordered(context, a) ? watch_texts(context, node, relation, a, b)
                                         : texts_relate(context, node, relation, a, b);
}

Value compare_alike(Context *context, const Node *node, Relation relation, Value a, Value b)
{
    return is_number(a) ? numbers_relate(context, node, relation, a, b)
                        : order_texts(context, node, relation, a, b);
}

/* Unless both sides are strings, both must be numbers or be coerced to them. */
static COLD Value order_mixed(Context *context, const Node *node, Relation relation, Value *sides)
{
    for (size_t i = 0; i < 2; i++) {
        const Node *argument = &node->args[i];
        if (is_number(sides[i]))
            continue;
        if (sides[i].type != ARREXP_STRING || coerces(node))
            sides[i] = mismatch(context, argument, sides[i]);
        else if (is_number(sides[!i]))
            return fail_type(context, argument, TYPE_NUMBER, sides[i]);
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
    bool strings = a.type == ARREXP_STRING && b.type == ARREXP_STRING;
    if (!strings && operator_of(node)->conversions)
        return operator_of(node)->conversions->compare(context, node, a, b);
    if (relation == EQUAL || relation == UNEQUAL) {
        Value equal = strings ? placed(node, text_equal(&context->heap, a, b))
                              : test_sides(context, node, a, b);
        return failed(equal) ? equal : make_boolean(equal.as.boolean == (relation == EQUAL));
    }
    if (strings)
        return order_texts(context, node, relation, a, b);
    if (is_number(a) && is_number(b))
        return compare_alike(context, node, relation, a, b);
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

DEFINE_WITH_PAIRS(op_equal, compare_any, compare_pair, EQUAL)
DEFINE_WITH_PAIRS(op_unequal, compare_any, compare_pair, UNEQUAL)
DEFINE_WITH_PAIRS(op_less, compare_any, compare_pair, LESS)
DEFINE_WITH_PAIRS(op_less_or_equal, compare_any, compare_pair, LESS_OR_EQUAL)
DEFINE_WITH_PAIRS(op_greater, compare_any, compare_pair, GREATER)
DEFINE_WITH_PAIRS(op_greater_or_equal, compare_any, compare_pair, GREATER_OR_EQUAL)

DEFINE_OPERATOR(op_equal_word, compare_word, EQUAL, op_equal)
DEFINE_OPERATOR(op_unequal_word, compare_word, UNEQUAL, op_unequal)

/* Compares each argument with the next, and short-circuits at the first pair that fails. */
static Value chain(Context *context, const Node *node, Relation relation)
{
    Value previous = arg(context, node, 0);
    Value result = failed(previous) ? previous : make_boolean(true);
    for (uint32_t i = 1; i < node->count && is_truthy(result); i++) {
        Value next = arg(context, node, i);
        if (failed(next))
            return next;
        result = relation == EQUAL ? test_sides(context, node, previous, next)
                                   : numbers_relate(context, node, relation, previous, next);
        previous = next;
    }
    return result;
}

DEFINE_OPERATOR(op_all_equal, chain, EQUAL)
DEFINE_OPERATOR(op_increasing, chain, LESS)
DEFINE_OPERATOR(op_non_decreasing, chain, LESS_OR_EQUAL)
DEFINE_OPERATOR(op_decreasing, chain, GREATER)
DEFINE_OPERATOR(op_non_increasing, chain, GREATER_OR_EQUAL)

bool compares_slot_with_word(Call *call)
{
    const Node *args = call->node->args;
    Value word = is_constant(&args[1]) ? args[1].constant : MISSING;
    if (args[0].opcode != OP_SLOT || word.type != ARREXP_STRING || word.length > sizeof(uint64_t))
        return false;
    call->node->word = bytes_pack(word.as.string, word.length);
    return true;
}

/* As guard_field(), but it also finds the field in ["get", "key"] and in a `coalesce` with null. */
static bool guard_operand(const Node *node, Guard *guard)
{
    if (node->opcode == OP_GET_KNOWN)
        return guard_field(node->table, guard);
    if (node->opcode == OP_COALESCE && node->count == 2 && literal_arg(node, 1).type == ARREXP_NULL)
        return guard_field(&node->args[0], guard);
    return guard_field(node, guard);
}

bool guard_labels(const Node *node, size_t operand, const Value *labels, size_t count, Guard *guard)
{
    guard->otherwise = make_boolean(false);
    bool guarded = guard_operand(&node->args[operand], guard);
    for (size_t i = 0; guarded && i < count; i++)
        guarded = guard_label(labels[i], guard);
    return guarded;
}

bool guard_equal(const Node *node, Guard *guard)
{
    size_t side = is_constant(&node->args[1]);
    Value label = literal_arg(node, side);
    return guard_labels(node, !side, &label, 1, guard);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("==", "a b", 2, 2, .gives = TYPE_BOOLEAN, .flags = COMPARES),
     .summary = "Whether two values are equal", .opcode = OP_EQUAL, .block = block_equal,
     .pairs = PAIRS_OF(OP_EQUAL), .guard = guard_equal,
     .variants = VARIANTS({.opcode = OP_EQUAL_WORD, .fast_path = true,
                           .fits = compares_slot_with_word})},
    {SIGNATURE("!=", "a b", 2, 2, .gives = TYPE_BOOLEAN, .flags = COMPARES),
     .summary = "Whether two values differ", .opcode = OP_UNEQUAL, .block = block_unequal,
     .pairs = PAIRS_OF(OP_UNEQUAL),
     .variants = VARIANTS({.opcode = OP_UNEQUAL_WORD, .fast_path = true,
                           .fits = compares_slot_with_word})},
    {SIGNATURE("<", "a b", 2, 2, .takes = "cc", .gives = TYPE_BOOLEAN,
               .flags = COERCES | EXACT | COMPARES),
     .summary = "Whether a is below b", .opcode = OP_LESS, .block = block_less,
     .pairs = PAIRS_OF(OP_LESS)},
    {SIGNATURE("<=", "a b", 2, 2, .takes = "cc", .gives = TYPE_BOOLEAN,
               .flags = COERCES | EXACT | COMPARES),
     .summary = "Whether a is at most b", .opcode = OP_LESS_OR_EQUAL, .block = block_less_or_equal,
     .pairs = PAIRS_OF(OP_LESS_OR_EQUAL)},
    {SIGNATURE(">", "a b", 2, 2, .takes = "cc", .gives = TYPE_BOOLEAN,
               .flags = COERCES | EXACT | COMPARES),
     .summary = "Whether a is above b", .opcode = OP_GREATER, .block = block_greater,
     .pairs = PAIRS_OF(OP_GREATER)},
    {SIGNATURE(">=", "a b", 2, 2, .takes = "cc", .gives = TYPE_BOOLEAN,
               .flags = COERCES | EXACT | COMPARES),
     .summary = "Whether a is at least b", .opcode = OP_GREATER_OR_EQUAL,
     .block = block_greater_or_equal, .pairs = PAIRS_OF(OP_GREATER_OR_EQUAL)},
};

static const Operator lowering_operators[] = {
    {SIGNATURE("all-equal", "value ...", 1, MANY, .gives = TYPE_BOOLEAN),
     .summary = "Whether all are equal", .opcode = OP_ALL_EQUAL},
    {SIGNATURE("increasing", "number ...", 1, MANY, .takes = "*n", .gives = TYPE_BOOLEAN,
               .flags = EXACT),
     .summary = "Whether each is below the next", .opcode = OP_INCREASING},
    {SIGNATURE("non-decreasing", "number ...", 1, MANY, .takes = "*n", .gives = TYPE_BOOLEAN,
               .flags = EXACT),
     .summary = "Whether none is above the next", .opcode = OP_NON_DECREASING},
    {SIGNATURE("decreasing", "number ...", 1, MANY, .takes = "*n", .gives = TYPE_BOOLEAN,
               .flags = EXACT),
     .summary = "Whether each is above the next", .opcode = OP_DECREASING},
    {SIGNATURE("non-increasing", "number ...", 1, MANY, .takes = "*n", .gives = TYPE_BOOLEAN,
               .flags = EXACT),
     .summary = "Whether none is below the next", .opcode = OP_NON_INCREASING},
};
/* clang-format on */

DEFINE_FAMILY(compare_family, operators);
DEFINE_FAMILY(chains_family, lowering_operators);
