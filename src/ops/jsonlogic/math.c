/*
 * JSONLogic's arithmetic. It runs the array expressions' own functions, which come here for an
 * operand that is not a number and for a result that is not finite.
 */
#include "ops/jsonlogic/jsonlogic.h"

#include "ops/math/arithmetic.h"

/* Both tables are indexed by Arithmetic. JSONLogic has all but the last, POWER. */
enum {
    OPERATION_COUNT = POWER
};

static const Operator strict_operators[OPERATION_COUNT];
static const Operator lenient_operators[OPERATION_COUNT];

static Arithmetic operation_of(const Context *context, const Ast *call)
{
    return (Arithmetic)(call->callee -
                        (is_lenient(context) ? lenient_operators : strict_operators));
}

static Value convert(Context *context, const Node *argument, Value value)
{
    Arithmetic operation = operation_of(context, argument->ast->parent);
    if (!is_lenient(context) && (operation == LEAST || operation == GREATEST))
        return jsonlogic_refuse(context, argument, &invalid_arguments, "a number", value);
    if (!is_lenient(context) || (operation != ADD && operation != MULTIPLY))
        return jsonlogic_number(context, argument, value);
    char room[NUMBER_SIZE];
    Value text = jsonlogic_text(context, argument, value, room);
    return failed(text) ? text : coerce_prefix(context, argument, text);
}

static Value not_finite(Context *context, const Node *node, double result, double a, double b)
{
    if (is_lenient(context))
        return make_number(result);
    if (b == 0)
        return jsonlogic_fail(context, node, &not_a_number, "divides by zero");
    return jsonlogic_fail(context, node, &not_a_number, "overflows for %s and %s",
                          excerpt_value(make_number(a), &array_syntax.about).text,
                          excerpt_value(make_number(b), &array_syntax.about).text);
}

static Value spread_operand(Context *context, const Node *node, Value item)
{
    item = usable(context, node->args, item);
    return is_number(item) || failed(item) ? item : convert(context, node->args, item);
}

/* A lone argument holds all of the operands. */
Value op_jsonlogic_spread(Context *context, const Node *node)
{
    Value argument = eval(context, node->args);
    Spread operands = spread(&argument);
    if (failed(argument) || !charge(context, node, operands.count))
        return FAILURE;
    Arithmetic operation = operation_of(context, node->ast);
    uint32_t least = operation == REMAINDER ? 2 : operation != ADD && operation != MULTIPLY;
    if (operands.count < least)
        return jsonlogic_fail(context, node, &invalid_arguments, "needs at least %s, but got %u",
                              least == 1 ? "one number" : "two numbers", (unsigned)operands.count);
    /* With fewer than two operands, start from the identity, so that one is negated or inverted. */
    Value total = make_number(operation == MULTIPLY || operation == DIVIDE);
    uint32_t next = 0;
    if (operands.count > 1 || operation == LEAST || operation == GREATEST)
        total = spread_operand(context, node, operands.items[next++]);
    for (; next < operands.count && !failed(total); next++) {
        Value operand = spread_operand(context, node, operands.items[next]);
        total = failed(operand) ? operand : combine_two(context, node, operation, total, operand);
    }
    return total;
}

/*
 * Three of json-logic-js's operators differ from JavaScript's even on numbers, or on undefined. Its
 * + and * pass each operand through its text, which turns -0 into 0, as adding 0 does here. Its -
 * negates the first operand if the second is undefined.
 */

INLINE double lenient_operand(Arithmetic operation, double number)
{
    return operation == SUBTRACT ? number : number + 0.0;
}

INLINE Value lenient_compute(Arithmetic operation, double a, double b)
{
    return make_number(operation == ADD ? a + b + 0.0 : operation == SUBTRACT ? a - b : a * b);
}

static COLD Value lenient_mixed(Context *context, const Node *right, Arithmetic operation,
                                Value *sides)
{
    bool negates = operation == SUBTRACT && sides[1].type == ARREXP_MISSING;
    for (size_t i = 2; i-- > 0;) {
        sides[i] = sides[i].type == ARREXP_NUMBER
                       ? make_number(lenient_operand(operation, sides[i].as.number))
                       : mismatch(context, right - 1 + i, sides[i]);
        if (failed(sides[i]))
            return FAILURE;
    }
    return negates ? make_number(-sides[0].as.number)
                   : lenient_compute(operation, sides[0].as.number, sides[1].as.number);
}

INLINE Value lenient_combine(Context *context, const Node *right, Arithmetic operation, Value a,
                             Value b)
{
    if (UNLIKELY(a.type != ARREXP_NUMBER || b.type != ARREXP_NUMBER))
        return lenient_mixed(context, right, operation, (Value[]){a, b});
    if (operation == MULTIPLY)
        return make_number((a.as.number + 0.0) * (b.as.number + 0.0));
    return lenient_compute(operation, a.as.number, b.as.number);
}

INLINE Value lenient_all(Context *context, const Node *node, Arithmetic operation)
{
    Value total = eval(context, node->args);
    const Node *end = node->args + node->count;
    for (const Node *next = node->args + 1; next < end && !failed(total); next++)
        total = lenient_combine(context, next, operation, total, eval(context, next));
    return total;
}

INLINE Value lenient_pair(Context *context, const Node *node, Arithmetic operation, Side left,
                          Side right)
{
    const Node *second = &node->args[1];
    Value a = eval_side(context, node->args, left);
    return failed(a)
               ? FAILURE
               : lenient_combine(context, second, operation, a, eval_side(context, second, right));
}

DEFINE_WITH_PAIRS(op_jsonlogic_add, lenient_all, lenient_pair, ADD)
DEFINE_WITH_PAIRS(op_jsonlogic_subtract, lenient_all, lenient_pair, SUBTRACT)
DEFINE_WITH_PAIRS(op_jsonlogic_multiply, lenient_all, lenient_pair, MULTIPLY)

static const Conversions conversions = {.convert = convert, .not_finite = not_finite};

/* clang-format off */
#define ARITHMETIC(symbol, general, cost)                                                         \
    SIGNATURE(symbol, "", 2, MANY, .takes = "*n", .gives = TYPE_NUMBER, .flags = EXACT | (cost)), \
    .conversions = &conversions, .opcode = (general),                                             \
    .variants = VARIANTS({.opcode = OP_JSONLOGIC_SPREAD, .fits = jsonlogic_spreads})

#define PAIRED(symbol, general) {ARITHMETIC(symbol, general, 0), .pairs = PAIRS_OF(general)}

#define SHARED_OPERATORS                                                                               \
    [DIVIDE] = PAIRED("/", OP_DIVIDE), [REMAINDER] = {ARITHMETIC("%", OP_REMAINDER, SLOW)},       \
    [LEAST] = PAIRED("min", OP_MIN), [GREATEST] = PAIRED("max", OP_MAX)

static const Operator strict_operators[OPERATION_COUNT] = {
    [ADD] = PAIRED("+", OP_ADD),
    [SUBTRACT] = PAIRED("-", OP_SUBTRACT),
    [MULTIPLY] = PAIRED("*", OP_MULTIPLY),
    SHARED_OPERATORS,
};

static const Operator lenient_operators[OPERATION_COUNT] = {
    [ADD] = PAIRED("+", OP_JSONLOGIC_ADD),
    [SUBTRACT] = PAIRED("-", OP_JSONLOGIC_SUBTRACT),
    [MULTIPLY] = PAIRED("*", OP_JSONLOGIC_MULTIPLY),
    SHARED_OPERATORS,
};
/* clang-format on */

static const Overloads overloads = {strict_operators, lenient_operators, OPERATION_COUNT,
                                    "one of + - * / % min max"};

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("jsonlogic-math", "operation value ...", 2, MANY, .gives = TYPE_NUMBER,
               .first = {ROLE_OVERLOAD}),
     .summary = "Combines values as numbers; a lone array holds the values",
     .overloads = &overloads},
};
/* clang-format on */

DEFINE_FAMILY(jsonlogic_math_family, operators);
