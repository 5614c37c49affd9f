/*
 * JSONLogic's truth and comparisons. A comparison of two values runs the array expressions' own
 * functions, which come here only if the sides are neither two doubles nor two strings.
 */
#include "ops/jsonlogic/jsonlogic.h"

#include "ops/core/compare.h"
#include "ops/text/text.h"

/* ---- Truth ---- */

Value op_jsonlogic_bool(Context *context, const Node *node)
{
    Value value = eval(context, node->args);
    return failed(value) ? FAILURE : make_boolean(is_true_in_jsonlogic(value));
}

/* Gives the first value whose truth is `decisive`, or else the last. */
INLINE Value short_circuit(Context *context, const Node *node, bool decisive)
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

DEFINE_OPERATOR(op_jsonlogic_and, short_circuit, false)
DEFINE_OPERATOR(op_jsonlogic_or, short_circuit, true)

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

/* ---- Comparisons ---- */

/* `comparisons` is indexed by Relation, followed by === and !==, which never convert. */
enum {
    SAME = GREATER_OR_EQUAL + 1,
    NOT_SAME,
    COMPARISON_COUNT
};

static const Operator comparisons[COMPARISON_COUNT];

/* JavaScript's ===, by which an array or object equals only itself. */
static Value identical(Context *context, const Node *node, Value a, Value b)
{
    if (is_container(a) && is_lenient(context))
        return make_boolean(a.type == b.type && a.as.items == b.as.items);
    return test_sides(context, node, a, b);
}

static bool is_text_or_null(Value value)
{
    return value.type == ARREXP_STRING || value.type == ARREXP_NULL;
}

/* Whether == compares two values without converting either. */
static bool equates_as_they_are(const Context *context, Value a, Value b)
{
    if (is_lenient(context))
        return is_nullish(a) || is_nullish(b) || (is_container(a) && is_container(b));
    return is_text_or_null(a) && is_text_or_null(b);
}

/* Compares as text if both sides are text, and otherwise as numbers. */
static Value compare_converted(Context *context, const Node *node, const Node *left,
                               Relation relation, Value *sides)
{
    for (size_t i = 0; i < 2 && is_lenient(context); i++) {
        sides[i] = jsonlogic_scalar(context, left + i, sides[i]);
        if (failed(sides[i]))
            return FAILURE;
    }
    bool strings = sides[0].type == ARREXP_STRING && sides[1].type == ARREXP_STRING;
    /* A missing value reads as null, so comparing text with null is no error even if it is NaN. */
    bool excused = is_text_or_null(sides[0]) && is_text_or_null(sides[1]);
    for (size_t i = 0; i < 2 && !strings; i++) {
        sides[i] = (excused ? coerce_number : jsonlogic_number)(context, left + i, sides[i]);
        if (failed(sides[i]))
            return FAILURE;
    }
    return compare_alike(context, node, relation, sides[0], sides[1]);
}

/* Compares the values of the argument `left` and the one after it. */
static Value compare_at(Context *context, const Node *node, const Node *left, Value a, Value b)
{
    size_t kind = (size_t)(operator_of(node) - comparisons);
    bool equates = kind == EQUAL || kind == UNEQUAL;
    if (kind < SAME && !(equates && equates_as_they_are(context, a, b)))
        return compare_converted(context, node, left, (Relation)kind, (Value[]){a, b});
    Value equal = equates && is_nullish(a) && is_nullish(b) ? make_boolean(true)
                                                            : identical(context, node, a, b);
    bool wanted = kind == EQUAL || kind == SAME;
    return failed(equal) ? equal : make_boolean(equal.as.boolean == wanted);
}

static Value compare_pair(Context *context, const Node *node, Value a, Value b)
{
    return compare_at(context, node, node->args, a, b);
}

/*
 * Compares each argument with the next, and short-circuits at the first pair that fails. As in
 * json-logic-js, an undefined third value ends the chain.
 */
Value op_jsonlogic_chain(Context *context, const Node *node)
{
    Value previous = eval(context, node->args);
    Value result = failed(previous) ? previous : make_boolean(true);
    for (uint32_t i = 1; i < node->count && is_truthy(result); i++) {
        Value next = eval(context, &node->args[i]);
        if (failed(next) || (i > 1 && next.type == ARREXP_MISSING))
            return failed(next) ? next : result;
        result = compare_at(context, node, &node->args[i - 1], previous, next);
        previous = next;
    }
    return result;
}

static Value is_among(Context *context, const Node *node, Value container, Value array)
{
    if (!charge(context, node, array.length))
        return FAILURE;
    bool found = false;
    for (uint32_t i = 0; i < array.length && !found; i++)
        found = identical(context, node, container, array.as.items[i]).as.boolean;
    return make_boolean(found);
}

Value op_jsonlogic_in(Context *context, const Node *node)
{
    Value needle = eval(context, &node->args[0]);
    Value haystack = failed(needle) ? needle : eval(context, &node->args[1]);
    if (LIKELY(haystack.type == ARREXP_ARRAY)) {
        bool by_identity = is_container(needle) && is_lenient(context);
        return (by_identity ? is_among : is_found)(context, node, needle, haystack);
    }
    if (haystack.type == ARREXP_STRING && haystack.length) {
        needle = jsonlogic_scalar(context, node, needle);
        return failed(needle) ? needle : is_found(context, node, needle, haystack);
    }
    if (failed(haystack))
        return haystack;
    if (!is_truthy(haystack) || is_lenient(context))
        return make_boolean(false);
    return jsonlogic_refuse(context, &node->args[1], &invalid_arguments,
                            "a string or an array to look in", haystack);
}

static bool guard_same(const Node *node, Guard *guard)
{
    return node->count == 2 && guard_equal(node, guard);
}

/* The types of value that == compares with a label as === would. */
static Types types_unconverted(Value label)
{
    if (is_text_or_null(label))
        return TYPE_STRING | TYPE_NULL;
    Types types = is_number(label) ? TYPE_NUMBER | TYPE_INT64 : TYPE_BOOLEAN;
    return is_truthy(label) ? types | TYPE_NULL : types;
}

static bool guard_converting(const Node *node, Guard *guard)
{
    Value label = literal_arg(node, is_constant(&node->args[1]));
    guard->types &= types_unconverted(label);
    return is_scalar(label) && guard_same(node, guard);
}

static bool is_chain(Call *call)
{
    return call->node->count > 2;
}

static const Conversions conversions = {.compare = compare_pair};

/* clang-format off */
#define CHAIN {.opcode = OP_JSONLOGIC_CHAIN, .fits = is_chain}

#define COMPARISON(symbol, general)                                                               \
    SIGNATURE(symbol, "", 3, MANY, .gives = TYPE_BOOLEAN), .conversions = &conversions,           \
    .opcode = (general), .pairs = PAIRS_OF(general)

#define EQUALITY(symbol, general)                                                                 \
    COMPARISON(symbol, general),                                                                  \
    .variants = VARIANTS(CHAIN, {.opcode = general##_WORD, .fast_path = true,                     \
                                 .fits = compares_slot_with_word})

static const Operator comparisons[COMPARISON_COUNT] = {
    [EQUAL] = {EQUALITY("==", OP_EQUAL), .guard = guard_converting},
    [UNEQUAL] = {EQUALITY("!=", OP_UNEQUAL)},
    [LESS] = {COMPARISON("<", OP_LESS), .variants = VARIANTS(CHAIN)},
    [LESS_OR_EQUAL] = {COMPARISON("<=", OP_LESS_OR_EQUAL), .variants = VARIANTS(CHAIN)},
    [GREATER] = {COMPARISON(">", OP_GREATER), .variants = VARIANTS(CHAIN)},
    [GREATER_OR_EQUAL] = {COMPARISON(">=", OP_GREATER_OR_EQUAL), .variants = VARIANTS(CHAIN)},
    [SAME] = {EQUALITY("===", OP_EQUAL), .guard = guard_same},
    [NOT_SAME] = {EQUALITY("!==", OP_UNEQUAL)},
};
/* clang-format on */

static const Overloads overloads = {comparisons, comparisons, COMPARISON_COUNT,
                                    "one of == != === !== < <= > >="};

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("jsonlogic-bool", "value", 1, 1, .gives = TYPE_BOOLEAN, .flags = TESTS),
     .summary = "As boolean, but an empty array is false", .opcode = OP_JSONLOGIC_BOOL,
     .guard = guard_bool},
    {SIGNATURE("jsonlogic-and", "value ...", 0, MANY, .gives = ANY_VALUE, .repeated = {ROLE_LAZY},
               .flags = TESTS),
     .summary = "The first falsy value, or the last", .opcode = OP_JSONLOGIC_AND,
     .guard = guard_and},
    {SIGNATURE("jsonlogic-or", "value ...", 0, MANY, .gives = ANY_VALUE, .repeated = {ROLE_LAZY},
               .flags = TESTS),
     .summary = "The first truthy value, or the last", .opcode = OP_JSONLOGIC_OR,
     .guard = guard_or},
    {SIGNATURE("jsonlogic-compare", "relation a b [c ...]", 3, MANY, .gives = TYPE_BOOLEAN,
               .first = {ROLE_OVERLOAD}, .repeated = {ROLE_LAZY}),
     .summary = "Whether each value has this relation to the next", .overloads = &overloads},
    {SIGNATURE("jsonlogic-in", "needle haystack", 2, 2, .gives = TYPE_BOOLEAN),
     .summary = "As in, for a needle of any type", .opcode = OP_JSONLOGIC_IN,
     .build = build_needle_first, .guard = guard_in},
};
/* clang-format on */

DEFINE_FAMILY(jsonlogic_logic_family, operators);
