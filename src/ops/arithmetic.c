/* Operators that combine numbers from left to right. */
#include "ops/families.h"

#include "engine/coerce.h"
#include "ops/join.h"
#include "ops/pair.h"

typedef enum {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    POWER,
    LEAST,
    GREATEST
} Operation;

/* Variants. */
enum {
    LENIENT_ADD = AFTER_PAIRS,
    ONE_ARGUMENT = AFTER_PAIRS,
};

/* As in JavaScript, NaN wins and 0 is above -0; a sum gives both. */
INLINE double greater_of(double a, double b)
{
    if (UNLIKELY(!(fabs(a) + fabs(b) > 0)))
        return a + b;
    return a > b ? a : b;
}

static double remainder_of(double a, double b)
{
    if (is_whole_within(a, -INT32_MAX, INT32_MAX) && is_whole_within(b, 1, INT32_MAX))
        return copysign((int32_t)a % (int32_t)b, a);
    return fmod(a, b);
}

INLINE double compute(Operation operation, double a, double b)
{
    switch (operation) {
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case MULTIPLY:
        return a * b;
    case DIVIDE:
        return a / b;
    case REMAINDER:
        return remainder_of(a, b);
    case POWER: /* C makes any power of 1 be 1; JavaScript does not. */
        return fabs(a) == 1 && !isfinite(b) ? (double)NAN : pow(a, b);
    case LEAST:
        return -greater_of(-a, -b);
    default:
        return greater_of(a, b);
    }
}

static COLD Value not_finite(Context *context, const Node *node, Operation operation, double a,
                             double b)
{
    double result = compute(operation, a, b);
    if (coerces(node))
        return make_number(result);
    if (b == 0 && (operation == DIVIDE || operation == REMAINDER))
        return fail(context, node, "divides by zero");
    return fail_not_finite(context, node, result, (double[]){a, b}, 2);
}

/* fmod() works through the gap between its operands' exponents a bit at a time. */
static uint64_t remainder_steps(double a, double b)
{
    return b != 0 && isfinite(a) && fabs(a) > fabs(b) * 0x1p32 ? (uint64_t)(ilogb(a) - ilogb(b))
                                                               : 0;
}

INLINE Value combine(Context *context, const Node *node, Operation operation, double a, double b)
{
    if (operation == REMAINDER && !spend(context, node, remainder_steps(a, b)))
        return FAILURE;
    double result = compute(operation, a, b);
    return is_finite(result) ? make_number(result) : not_finite(context, node, operation, a, b);
}

INLINE Value combine_all(Context *context, const Node *node, Operation operation)
{
    Value total = number_arg(context, node, 0);
    for (uint32_t i = 1; i < node->count && !failed(total); i++) {
        Value next = number_arg(context, node, i);
        if (failed(next))
            return next;
        total = combine(context, node, operation, total.as.number, next.as.number);
    }
    return total;
}

/* For a pair of which one is no number. The second is evaluated here if the first is that one. */
static COLD Value combine_mixed(Context *context, const Node *node, Value a, Value b,
                                Operation operation)
{
    if (a.type != ARREXP_NUMBER) {
        a = mismatch(context, &node->args[0], a);
        b = failed(a) ? a : eval(context, &node->args[1]);
    }
    b = as_number(context, &node->args[1], b);
    return failed(b) ? b : combine(context, node, operation, a.as.number, b.as.number);
}

INLINE Value combine_pair(Context *context, const Node *node, Operation operation, Side left,
                          Side right)
{
    Value a = eval_side(context, &node->args[0], left);
    if (UNLIKELY(a.type != ARREXP_NUMBER))
        return combine_mixed(context, node, a, MISSING, operation);
    Value b = eval_side(context, &node->args[1], right);
    if (UNLIKELY(b.type != ARREXP_NUMBER))
        return combine_mixed(context, node, make_number(a.as.number), b, operation);
    return combine(context, node, operation, a.as.number, b.as.number);
}

#define DEFINE_FORMS(name, operation)                              \
    static NOINLINE Value name(Context *context, const Node *node) \
    {                                                              \
        return combine_all(context, node, operation);              \
    }                                                              \
    DEFINE_PAIRS(name, combine_pair, operation)

DEFINE_FORMS(op_add, ADD)
DEFINE_FORMS(op_subtract, SUBTRACT)
DEFINE_FORMS(op_multiply, MULTIPLY)
DEFINE_FORMS(op_divide, DIVIDE)
DEFINE_FORMS(op_min, LEAST)
DEFINE_FORMS(op_max, GREATEST)

static Value op_remainder(Context *context, const Node *node)
{
    return combine_all(context, node, REMAINDER);
}

static Value op_power(Context *context, const Node *node)
{
    return combine_all(context, node, POWER);
}

static Value op_negate(Context *context, const Node *node)
{
    Value x = number_arg(context, node, 0);
    return failed(x) ? x : combine(context, node, MULTIPLY, x.as.number, -1);
}

static Value op_invert(Context *context, const Node *node)
{
    Value x = number_arg(context, node, 0);
    return failed(x) ? x : combine(context, node, DIVIDE, 1, x.as.number);
}

/* JavaScript's +, which joins if either side is a string. */
static NOINLINE Value add_or_join(Context *context, const Node *node, Value a, Value b)
{
    if (a.type == ARREXP_STRING || b.type == ARREXP_STRING) {
        char room[NUMBER_SIZE];
        Value parts[] = {coerce_text(a, room), coerce_text(b, room)};
        return join_parts(context, node, parts, 2, STRING_OF(""));
    }
    return make_number(coerce_number(context, node, a).as.number +
                       coerce_number(context, node, b).as.number);
}

static Value op_add_lenient(Context *context, const Node *node)
{
    Value total = MISSING;
    for (uint32_t i = 0; i < node->count && !failed(total); i++) {
        Value next = eval(context, &node->args[i]);
        if (failed(next) || is_container(next))
            return mismatch(context, &node->args[i], next);
        total = i ? add_or_join(context, node, total, next) : next;
    }
    return total;
}

static bool build_add(Call *call)
{
    if (call->node->count == 0)
        return call_yield(call, make_number(0));
    if (call->node->count == 1 || !call->compiler->program->lenient)
        return build_pair(call);
    call_use_variant(call, LENIENT_ADD);
    return call_rest(call);
}

static bool build_multiply(Call *call)
{
    return call->node->count ? build_pair(call) : call_yield(call, make_number(1));
}

static bool build_one_or_more(Call *call)
{
    if (call->node->count == 1)
        call_use_variant(call, ONE_ARGUMENT);
    return build_pair(call);
}

static bool check_divisors(Call *call)
{
    const Node *node = call->node;
    if (!compile_is_checking(call->compiler) || coerces(node))
        return true;
    for (uint32_t i = 1; i < node->count; i++) {
        const Node *divisor = &node->args[i];
        if (is_constant(divisor) && divisor->constant.type == ARREXP_NUMBER &&
            divisor->constant.as.number == 0) {
            fail(&call->compiler->folder, node, "divides by zero");
            return compile_doomed();
        }
    }
    return true;
}

static bool build_divide(Call *call)
{
    return build_one_or_more(call) && check_divisors(call);
}

static bool build_remainder(Call *call)
{
    return call_rest(call) && check_divisors(call);
}

/* clang-format off */
const Operator arithmetic_operators[] = {
    {"+", op_add, 0, MANY, "*n", COERCES, build_add, "number ...", "Adds numbers"},
    PAIR_ROWS(op_add)
    {.run = op_add_lenient},
    {"-", op_subtract, 1, 2, "*n", COERCES, build_one_or_more, "a [b]", "a minus b, or minus a"},
    PAIR_ROWS(op_subtract)
    {.run = op_negate},
    {"*", op_multiply, 0, MANY, "*n", COERCES, build_multiply, "number ...", "Multiplies numbers"},
    PAIR_ROWS(op_multiply)
    {"/", op_divide, 2, 2, "*n", COERCES, build_divide, "a b", "a divided by b"},
    PAIR_ROWS(op_divide)
    {"%", op_remainder, 2, 2, "*n", COERCES | SLOW, build_remainder, "a b",
     "The remainder of a divided by b, with the sign of a"},
    {"^", op_power, 2, 2, "*n", COERCES | SLOW, NULL, "a b", "a to the power of b"},
    {"min", op_min, 1, MANY, "*n", COERCES, build_pair, "number ...", "The least number"},
    PAIR_ROWS(op_min)
    {"max", op_max, 1, MANY, "*n", COERCES, build_pair, "number ...", "The greatest number"},
    PAIR_ROWS(op_max)
    {"difference", op_subtract, 1, MANY, "*n", 0, build_one_or_more, "number ...",
     "The first minus the rest; negates one"},
    PAIR_ROWS(op_subtract)
    {.run = op_negate},
    {"quotient", op_divide, 1, MANY, "*n", 0, build_divide, "number ...",
     "The first divided by the rest; inverts one"},
    PAIR_ROWS(op_divide)
    {.run = op_invert},
    END_OF_FAMILY,
};
/* clang-format on */
