/* The mathematical functions, rounding, and constants such as pi. */
#include "ops/core/common.h"
#include "ops/family.h"

#include "columns/operators.h"
#include "number/number.h"

enum {
    FAR_PLACES = 1000, /* more decimal places than any double has */
    PLACES_STEPS = 16,
};

static Value checked(Context *context, const Node *node, double result, double operand)
{
    if (is_finite(result) || coerces(node))
        return make_number(result);
    return fail_not_finite(context, node, result, &operand, 1);
}

INLINE Value apply(Context *context, const Node *node, double (*function)(double))
{
    Value x = number_arg(context, node, 0);
    return failed(x) ? x : checked(context, node, function(x.as.number), x.as.number);
}

/* A 64-bit integer is whole already, so it is returned as it is. */
INLINE Value apply_rounding(Context *context, const Node *node, double (*function)(double))
{
    Value x = arg(context, node, 0);
    return failed(x) || is_int64(x) ? x
                                    : checked(context, node, function(x.as.number), x.as.number);
}

DEFINE_OPERATOR(op_sqrt, apply, sqrt)
DEFINE_OPERATOR(op_sin, apply, sin)
DEFINE_OPERATOR(op_cos, apply, cos)
DEFINE_OPERATOR(op_tan, apply, tan)
DEFINE_OPERATOR(op_asin, apply, asin)
DEFINE_OPERATOR(op_acos, apply, acos)
DEFINE_OPERATOR(op_atan, apply, atan)
DEFINE_OPERATOR(op_exp, apply, exp)
DEFINE_OPERATOR(op_log, apply, log)
DEFINE_OPERATOR(op_log10, apply, log10)
DEFINE_OPERATOR(op_log2, apply, log2)
DEFINE_OPERATOR(op_floor, apply_rounding, floor)
DEFINE_OPERATOR(op_ceil, apply_rounding, ceil)
DEFINE_OPERATOR(op_trunc, apply_rounding, trunc)

Value op_fabs(Context *context, const Node *node)
{
    Value x = arg(context, node, 0);
    if (is_int64(x))
        return make_integer((Integer){false, x.as.magnitude});
    return failed(x) ? x : checked(context, node, fabs(x.as.number), x.as.number);
}

/* This is not floor(x + 0.5), because that sum can itself round up. */
static double round_whole(double x)
{
    double below = floor(x);
    return copysign(x - below >= 0.5 ? below + 1 : below, x);
}

static NOINLINE double round_places(double x, int places)
{
    char room[DIGITS_SIZE];
    Digits digits = digits_shortest(x, room);
    digits_round(&digits, places, x > 0);
    return copysign(digits_value(digits), x);
}

static bool valid_places(Context *context, const Node *node, Value places)
{
    return nearest_double(places) == floor(nearest_double(places)) ||
           !failed(fail_argument(context, &node->args[1], "a whole number", places));
}

Value op_round(Context *context, const Node *node)
{
    if (node->count == 1)
        return apply_rounding(context, node, round_whole);
    Value args[2];
    if (!all_args(context, node, args) || !charge(context, node, PLACES_STEPS) ||
        !valid_places(context, node, args[1]))
        return FAILURE;
    int places = (int)fmax(-FAR_PLACES, fmin(nearest_double(args[1]), FAR_PLACES));
    Integer rounded;
    if (is_int64(args[0]) &&
        integer_round(int64_of(args[0]), places < 0 ? (unsigned)-places : 0, &rounded))
        return make_integer(rounded);
    double x = nearest_double(args[0]);
    return checked(context, node, isfinite(x) ? round_places(x, places) : x, x);
}

static bool check_round(Context *context, const Node *node)
{
    Value places = literal_arg(node, 1);
    return !is_number(places) || valid_places(context, node, places);
}

static bool valid_bounds(Context *context, const Node *node, Value low, Value high)
{
    return number_at_most(low, high) ||
           !failed(fail_argument(context, &node->args[2], "a number that is not below argument 2",
                                 high));
}

Value op_clamp(Context *context, const Node *node)
{
    Value args[3];
    if (!all_args(context, node, args) || !valid_bounds(context, node, args[1], args[2]))
        return FAILURE;
    Value x = args[0];
    uint64_t steps =
        order_steps(args[1], args[2]) + order_steps(x, args[1]) + order_steps(x, args[2]);
    if (!charge(context, node, steps))
        return FAILURE;
    if (number_order(x, args[1]) < 0)
        x = args[1];
    else if (number_order(x, args[2]) > 0)
        x = args[2];
    return is_int64(x) ? x : checked(context, node, x.as.number, nearest_double(args[0]));
}

static bool check_clamp(Context *context, const Node *node)
{
    Value low = literal_arg(node, 1);
    Value high = literal_arg(node, 2);
    return !is_number(low) || !is_number(high) || valid_bounds(context, node, low, high);
}

#define DEFINE_CONSTANT(name, number)                 \
    static bool name(Call *call)                      \
    {                                                 \
        return call_yield(call, make_number(number)); \
    }

DEFINE_CONSTANT(build_pi, M_PI)
DEFINE_CONSTANT(build_e, M_E)
DEFINE_CONSTANT(build_ln2, M_LN2)

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("sqrt", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = COERCES),
     .summary = "The square root", .opcode = OP_SQRT, .block = block_sqrt},
    {SIGNATURE("abs", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = COERCES | EXACT),
     .summary = "The absolute value", .opcode = OP_FABS, .block = block_abs},
    {SIGNATURE("floor", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = COERCES | EXACT),
     .summary = "Rounds down", .opcode = OP_FLOOR, .block = block_floor},
    {SIGNATURE("ceil", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = COERCES | EXACT),
     .summary = "Rounds up", .opcode = OP_CEIL, .block = block_ceil},
    {SIGNATURE("round", "x [digits]", 1, 2, .takes = "nn", .gives = TYPE_NUMBER,
               .flags = COERCES | SLOW | EXACT),
     .summary = "Rounds to the nearest, with ties upward", .opcode = OP_ROUND,
     .check = check_round},
    {SIGNATURE("trunc", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = EXACT),
     .summary = "Rounds towards zero", .opcode = OP_TRUNC, .block = block_trunc},
    {SIGNATURE("clamp", "x low high", 3, 3, .takes = "nnn", .gives = TYPE_NUMBER, .flags = EXACT),
     .summary = "x, held between low and high", .opcode = OP_CLAMP, .check = check_clamp},
    {SIGNATURE("sin", "radians", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = COERCES | SLOW),
     .summary = "The sine", .opcode = OP_SIN},
    {SIGNATURE("cos", "radians", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = COERCES | SLOW),
     .summary = "The cosine", .opcode = OP_COS},
    {SIGNATURE("tan", "radians", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = COERCES | SLOW),
     .summary = "The tangent", .opcode = OP_TAN},
    {SIGNATURE("asin", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = SLOW),
     .summary = "The arcsine", .opcode = OP_ASIN},
    {SIGNATURE("acos", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = SLOW),
     .summary = "The arccosine", .opcode = OP_ACOS},
    {SIGNATURE("atan", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = SLOW),
     .summary = "The arctangent", .opcode = OP_ATAN},
    {SIGNATURE("exp", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = SLOW),
     .summary = "e to the power of x", .opcode = OP_EXP},
    {SIGNATURE("log", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = COERCES | SLOW),
     .summary = "The natural logarithm", .opcode = OP_LOG},
    {SIGNATURE("ln", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = SLOW),
     .summary = "The natural logarithm", .opcode = OP_LOG},
    {SIGNATURE("log10", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = SLOW),
     .summary = "The logarithm to base 10", .opcode = OP_LOG10},
    {SIGNATURE("log2", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER, .flags = SLOW),
     .summary = "The logarithm to base 2", .opcode = OP_LOG2},
    {SIGNATURE("pi", "", 0, 0, .gives = TYPE_NUMBER),
     .summary = "The number pi", .build = build_pi},
    {SIGNATURE("e", "", 0, 0, .gives = TYPE_NUMBER),
     .summary = "The number e", .build = build_e},
    {SIGNATURE("ln2", "", 0, 0, .gives = TYPE_NUMBER),
     .summary = "The natural logarithm of 2", .build = build_ln2},
};
/* clang-format on */

DEFINE_FAMILY(functions_family, operators);
