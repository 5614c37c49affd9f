/* Functions of one number, rounding, and constants. */
#include "ops/families.h"

#include "base/number.h"

enum {
    FAR_PLACES = 1000, /* past every digit of every double */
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

#define DEFINE_FUNCTION(function)                                  \
    static Value op_##function(Context *context, const Node *node) \
    {                                                              \
        return apply(context, node, function);                     \
    }

DEFINE_FUNCTION(sqrt)
DEFINE_FUNCTION(fabs)
DEFINE_FUNCTION(sin)
DEFINE_FUNCTION(cos)
DEFINE_FUNCTION(tan)
DEFINE_FUNCTION(asin)
DEFINE_FUNCTION(acos)
DEFINE_FUNCTION(atan)
DEFINE_FUNCTION(exp)
DEFINE_FUNCTION(log)
DEFINE_FUNCTION(log10)
DEFINE_FUNCTION(log2)
DEFINE_FUNCTION(floor)
DEFINE_FUNCTION(ceil)
DEFINE_FUNCTION(trunc)

/* Not floor(x + 0.5), whose sum can itself round up. */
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

static Value op_round(Context *context, const Node *node)
{
    if (node->count == 1)
        return apply(context, node, round_whole);
    Value args[2];
    if (!all_args(context, node, args) || !spend(context, node, PLACES_STEPS))
        return FAILURE;
    double x = args[0].as.number;
    double places = args[1].as.number;
    if (places != floor(places))
        return fail_argument(context, &node->args[1], "a whole number", args[1]);
    places = fmax(-FAR_PLACES, fmin(places, FAR_PLACES));
    return checked(context, node, isfinite(x) ? round_places(x, (int)places) : x, x);
}

static Value op_clamp(Context *context, const Node *node)
{
    Value args[3];
    if (!all_args(context, node, args))
        return FAILURE;
    double x = args[0].as.number;
    double low = args[1].as.number;
    double high = args[2].as.number;
    if (!(low <= high))
        return fail_argument(context, &node->args[2], "a number that is not below argument 2",
                             args[2]);
    return checked(context, node, x < low ? low : (x > high ? high : x), x);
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
const Operator maths_operators[] = {
    {"sqrt", op_sqrt, 1, 1, "n", COERCES, NULL, "x", "The square root"},
    {"abs", op_fabs, 1, 1, "n", COERCES, NULL, "x", "The absolute value"},
    {"floor", op_floor, 1, 1, "n", COERCES, NULL, "x", "Rounds down"},
    {"ceil", op_ceil, 1, 1, "n", COERCES, NULL, "x", "Rounds up"},
    {"round", op_round, 1, 2, "nn", COERCES | SLOW, NULL, "x [digits]",
     "Rounds to the nearest, with ties upward"},
    {"trunc", op_trunc, 1, 1, "n", 0, NULL, "x", "Rounds towards zero"},
    {"clamp", op_clamp, 3, 3, "nnn", 0, NULL, "x low high", "x, held between low and high"},
    {"sin", op_sin, 1, 1, "n", COERCES | SLOW, NULL, "radians", "The sine"},
    {"cos", op_cos, 1, 1, "n", COERCES | SLOW, NULL, "radians", "The cosine"},
    {"tan", op_tan, 1, 1, "n", COERCES | SLOW, NULL, "radians", "The tangent"},
    {"asin", op_asin, 1, 1, "n", SLOW, NULL, "x", "The arcsine"},
    {"acos", op_acos, 1, 1, "n", SLOW, NULL, "x", "The arccosine"},
    {"atan", op_atan, 1, 1, "n", SLOW, NULL, "x", "The arctangent"},
    {"exp", op_exp, 1, 1, "n", SLOW, NULL, "x", "e to the power of x"},
    {"log", op_log, 1, 1, "n", COERCES | SLOW, NULL, "x", "The natural logarithm"},
    {"ln", op_log, 1, 1, "n", SLOW, NULL, "x", "The natural logarithm"},
    {"log10", op_log10, 1, 1, "n", SLOW, NULL, "x", "The logarithm to base 10"},
    {"log2", op_log2, 1, 1, "n", SLOW, NULL, "x", "The logarithm to base 2"},
    {"pi", NULL, 0, 0, "", 0, build_pi, "", "The number pi"},
    {"e", NULL, 0, 0, "", 0, build_e, "", "The number e"},
    {"ln2", NULL, 0, 0, "", 0, build_ln2, "", "The natural logarithm of 2"},
    END_OF_FAMILY,
};
/* clang-format on */
