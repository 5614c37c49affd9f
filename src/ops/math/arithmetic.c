/* Arithmetic: the operators that combine numbers from left to right, and `mean`. */
#include "ops/math/arithmetic.h"
#include "ops/core/common.h"
#include "ops/family.h"

#include "columns/operators.h"
#include "ops/text/text.h"
#include "value/coerce.h"
#include "value/sum.h"

enum {
    INT64_STEPS = 16,    /* long division takes up to 119 iterations of a short loop */
    SLOW_TERM_STEPS = 2, /* extra for each item in the general case of `mean` */
    DIVISION_STEPS = 48, /* the long division of `mean` takes up to 86 */
};

/* As in JavaScript, NaN wins and 0 is above -0. Adding a and b is right in both cases. */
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

INLINE double compute(Arithmetic operation, double a, double b)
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

static COLD Value not_finite(Context *context, const Node *node, Arithmetic operation, double a,
                             double b)
{
    double result = compute(operation, a, b);
    if (coerces(node))
        return make_number(result);
    if (operator_of(node)->conversions)
        return operator_of(node)->conversions->not_finite(context, node, result, a, b);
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

INLINE Value combine(Context *context, const Node *node, Arithmetic operation, double a, double b)
{
    if (operation == REMAINDER && !charge(context, node, remainder_steps(a, b)))
        return FAILURE;
    double result = compute(operation, a, b);
    return is_finite(result) ? make_number(result) : not_finite(context, node, operation, a, b);
}

/* The exact result of an operation on integers; MISSING if it has none. */
static Value compute_exactly(Arithmetic operation, Integer a, Integer b)
{
    Integer result;
    if (operation == MULTIPLY)
        return integer_multiply(a, b, &result) ? make_integer(result) : MISSING;
    if (operation == POWER || b.magnitude == 0)
        return MISSING;
    if (operation == REMAINDER)
        return make_integer(integer_remainder(a, b));
    assert(operation == DIVIDE);
    return integer_divide(a, b, &result) ? make_integer(result) : make_number(integer_ratio(a, b));
}

/* Combines two doubles or 64-bit integers, by any operation but ADD and SUBTRACT. */
static Value combine_numbers(Context *context, const Node *node, Arithmetic operation, Value a,
                             Value b)
{
    if (is_int64(a) || is_int64(b)) {
        bool orders = operation == LEAST || operation == GREATEST;
        if (!charge(context, node, orders ? order_steps(a, b) : INT64_STEPS))
            return FAILURE;
        if (orders)
            return (number_order(a, b) < 0) == (operation == LEAST) ? a : b;
        Integer left;
        Integer right;
        Value exact = exact_integer(a, &left) && exact_integer(b, &right)
                          ? compute_exactly(operation, left, right)
                          : MISSING;
        if (exact.type != ARREXP_MISSING)
            return exact;
    }
    return combine(context, node, operation, nearest_double(a), nearest_double(b));
}

INLINE bool is_sum(Arithmetic operation)
{
    return operation == ADD || operation == SUBTRACT;
}

Value combine_two(Context *context, const Node *node, Arithmetic operation, Value a, Value b)
{
    if (!is_sum(operation) || (!is_int64(a) && !is_int64(b)))
        return combine_numbers(context, node, operation, a, b);
    return sum_of_two(a, operation == ADD ? b : number_negate(b));
}

/*
 * The general case, which takes over from the fast paths. `total` is the result for the arguments
 * before `index`, and `next` is the value of the one at `index`, whose type is not checked yet.
 */
static COLD Value combine_rest(Context *context, const Node *node, Value total, Value next,
                               Arithmetic operation, uint32_t index)
{
    Sum sum = sum_start(total);
    for (;;) {
        next = as_exact_number(context, &node->args[index], next);
        if (failed(next))
            return next;
        if (is_sum(operation)) {
            total = combine(context, node, operation, sum.nearest, nearest_double(next));
            sum_add(&sum, operation == ADD ? next : number_negate(next));
        } else {
            total = combine_numbers(context, node, operation, total, next);
        }
        if (failed(total) || ++index == node->count)
            return is_sum(operation) && !failed(total) ? sum_total(&sum) : total;
        next = eval(context, &node->args[index]);
    }
}

/* The general case, when the first argument is not a double. */
static COLD Value combine_from_first(Context *context, const Node *node, Value first,
                                     Arithmetic operation)
{
    first = as_exact_number(context, &node->args[0], first);
    if (failed(first) || node->count == 1)
        return first;
    return combine_rest(context, node, first, eval(context, &node->args[1]), operation, 1);
}

INLINE Value combine_all(Context *context, const Node *node, Arithmetic operation)
{
    Value total = eval(context, &node->args[0]);
    if (UNLIKELY(total.type != ARREXP_NUMBER))
        return combine_from_first(context, node, total, operation);
    for (uint32_t i = 1; i < node->count && !failed(total); i++) {
        Value next = eval(context, &node->args[i]);
        if (UNLIKELY(next.type != ARREXP_NUMBER) ||
            (is_sum(operation) && i + 1 < node->count &&
             !sum_is_lossless(compute(operation, total.as.number, next.as.number))))
            return combine_rest(context, node, total, next, operation, i);
        total = combine(context, node, operation, total.as.number, next.as.number);
    }
    return total;
}

INLINE Value combine_pair(Context *context, const Node *node, Arithmetic operation, Side left,
                          Side right)
{
    Value a = eval_side(context, &node->args[0], left);
    if (UNLIKELY(a.type != ARREXP_NUMBER))
        return combine_from_first(context, node, a, operation);
    Value b = eval_side(context, &node->args[1], right);
    if (UNLIKELY(b.type != ARREXP_NUMBER))
        return combine_rest(context, node, make_number(a.as.number), b, operation, 1);
    return combine(context, node, operation, a.as.number, b.as.number);
}

DEFINE_WITH_PAIRS(op_add, combine_all, combine_pair, ADD)
DEFINE_WITH_PAIRS(op_subtract, combine_all, combine_pair, SUBTRACT)
DEFINE_WITH_PAIRS(op_multiply, combine_all, combine_pair, MULTIPLY)
DEFINE_WITH_PAIRS(op_divide, combine_all, combine_pair, DIVIDE)
DEFINE_WITH_PAIRS(op_min, combine_all, combine_pair, LEAST)
DEFINE_WITH_PAIRS(op_max, combine_all, combine_pair, GREATEST)

/* `min` or `max` of one argument, which may be an array of numbers. */
INLINE Value extreme_of_one(Context *context, const Node *node, Arithmetic operation)
{
    Value array = filled_array_arg(context, node, 0);
    if (array.type != ARREXP_ARRAY)
        return array;
    if (!charge(context, node, array.length))
        return FAILURE;
    Value best = array.as.items[0];
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (LIKELY(item.type == ARREXP_NUMBER && best.type == ARREXP_NUMBER))
            best = make_number(compute(operation, best.as.number, item.as.number));
        else if (!is_number(item))
            return fail_item(context, &node->args[0], "numbers", i, item);
        else if (charge(context, node, item.type == best.type ? 1 : INT64_STEPS))
            best = combine_numbers(context, node, operation, best, item);
        else
            return FAILURE;
    }
    return best;
}

DEFINE_OPERATOR(op_min_of_one, extreme_of_one, LEAST)
DEFINE_OPERATOR(op_max_of_one, extreme_of_one, GREATEST)
DEFINE_OPERATOR(op_remainder, combine_all, REMAINDER)
DEFINE_OPERATOR(op_power, combine_all, POWER)

Value op_negate(Context *context, const Node *node)
{
    Value x = arg(context, node, 0);
    if (failed(x) || is_int64(x))
        return failed(x) ? x : number_negate(x);
    return combine(context, node, MULTIPLY, x.as.number, -1);
}

Value op_invert(Context *context, const Node *node)
{
    Value x = arg(context, node, 0);
    return failed(x) ? x : combine_numbers(context, node, DIVIDE, make_number(1), x);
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

Value op_add_lenient(Context *context, const Node *node)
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
    return call->node->count || call_yield(call, make_number(0));
}

static bool build_multiply(Call *call)
{
    return call->node->count || call_yield(call, make_number(1));
}

static bool has_one_argument(Call *call)
{
    return call->node->count == 1;
}

/* An argument that stands alone may be an array. */
static bool admits_array(Call *call)
{
    if (call->node->count == 1)
        call->node->args[0].accepts |= TYPE_ARRAY;
    return call->node->count == 1;
}

static bool may_join_text(Call *call)
{
    return call->node->count > 1 && call->lenient;
}

bool check_divisors(Context *context, const Node *node)
{
    for (uint32_t i = 1; i < node->count && !coerces(node); i++) {
        Value divisor = literal_arg(node, i);
        if (divisor.type == ARREXP_NUMBER && divisor.as.number == 0)
            return !failed(fail(context, node, "divides by zero"));
    }
    return true;
}

/* ---- The mean ---- */

/*
 * For finite numbers whose sum overflows. Their mean is finite, so the result is clamped in case
 * rounding errors carry it past the largest double.
 */
static double mean_without_overflow(Value array)
{
    double mean = 0;
    for (uint32_t i = 0; i < array.length; i++)
        mean += nearest_double(array.as.items[i]) / array.length;
    return fmax(-DBL_MAX, fmin(mean, DBL_MAX));
}

/* The general case, which handles 64-bit integers and overflow, and reports bad items. */
static COLD Value mean_slowly(Context *context, const Node *node, Value array)
{
    if (!charge(context, node, (uint64_t)array.length * SLOW_TERM_STEPS + DIVISION_STEPS))
        return FAILURE;
    Sum sum = sum_start(make_number(0));
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (!is_number(item) || !is_finite(nearest_double(item)))
            return fail_item(context, &node->args[0],
                             is_number(item) ? "finite numbers" : "numbers", i, item);
        sum_add(&sum, item);
    }
    return is_finite(sum.nearest) ? sum_mean(&sum, array.length)
                                  : make_number(mean_without_overflow(array));
}

Value op_mean(Context *context, const Node *node)
{
    Value array = filled_array_arg(context, node, 0);
    if (failed(array) || !charge(context, node, array.length))
        return FAILURE;
    double total = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        if (UNLIKELY(array.as.items[i].type != ARREXP_NUMBER))
            return mean_slowly(context, node, array);
        total += array.as.items[i].as.number;
    }
    return is_finite(total) ? make_number(total / array.length) : mean_slowly(context, node, array);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("+", "number ...", 0, MANY, .takes = "*n", .gives = TYPE_NUMBER,
               .flags = COERCES | EXACT),
     .summary = "Adds numbers", .opcode = OP_ADD, .block = block_add, .build = build_add,
     .pairs = PAIRS_OF(OP_ADD),
     .variants = VARIANTS({.opcode = OP_ADD_LENIENT, .gives = TYPE_NUMBER | TYPE_STRING,
                           .fits = may_join_text}),
     .advice = ADVICE({0, TYPE_STRING, "to join text, use concat"},
                      {0, TYPE_ARRAY, "to add an array's items, use sum"})},
    {SIGNATURE("-", "a [b]", 1, 2, .takes = "*n", .gives = TYPE_NUMBER, .flags = COERCES | EXACT),
     .summary = "a minus b, or minus a", .opcode = OP_SUBTRACT, .block = block_subtract,
     .pairs = PAIRS_OF(OP_SUBTRACT),
     .variants = VARIANTS({.opcode = OP_NEGATE, .fits = has_one_argument})},
    {SIGNATURE("*", "number ...", 0, MANY, .takes = "*n", .gives = TYPE_NUMBER,
               .flags = COERCES | EXACT),
     .summary = "Multiplies numbers", .opcode = OP_MULTIPLY, .block = block_multiply,
     .build = build_multiply, .pairs = PAIRS_OF(OP_MULTIPLY)},
    {SIGNATURE("/", "a b", 2, 2, .takes = "*n", .gives = TYPE_NUMBER, .flags = COERCES | EXACT),
     .summary = "a divided by b", .opcode = OP_DIVIDE, .block = block_divide,
     .check = check_divisors, .pairs = PAIRS_OF(OP_DIVIDE)},
    {SIGNATURE("%", "a b", 2, 2, .takes = "*n", .gives = TYPE_NUMBER,
               .flags = COERCES | SLOW | EXACT),
     .summary = "The remainder of a divided by b, with the sign of a", .opcode = OP_REMAINDER,
     .check = check_divisors},
    {SIGNATURE("^", "a b", 2, 2, .takes = "*n", .gives = TYPE_NUMBER, .flags = COERCES | SLOW),
     .summary = "a to the power of b", .opcode = OP_POWER},
    {SIGNATURE("min", "number ...", 1, MANY, .takes = "*n", .gives = TYPE_NUMBER,
               .flags = COERCES | EXACT),
     .summary = "The least number, or the least in one array", .opcode = OP_MIN, .block = block_min,
     .pairs = PAIRS_OF(OP_MIN),
     .variants = VARIANTS({.opcode = OP_MIN_OF_ONE, .fits = admits_array}),
     .advice = ADVICE({0, TYPE_ARRAY, "an array must be the only argument, so take its min first"})},
    {SIGNATURE("max", "number ...", 1, MANY, .takes = "*n", .gives = TYPE_NUMBER,
               .flags = COERCES | EXACT),
     .summary = "The greatest number, or the greatest in one array", .opcode = OP_MAX,
     .block = block_max, .pairs = PAIRS_OF(OP_MAX),
     .variants = VARIANTS({.opcode = OP_MAX_OF_ONE, .fits = admits_array}),
     .advice = ADVICE({0, TYPE_ARRAY, "an array must be the only argument, so take its max first"})},
    {SIGNATURE("mean", "array", 1, 1, .takes = "a", .gives = TYPE_NUMBER),
     .summary = "The mean of an array of numbers", .opcode = OP_MEAN},
};

static const Operator lowering_operators[] = {
    {SIGNATURE("difference", "number ...", 1, MANY, .takes = "*n", .gives = TYPE_NUMBER,
               .flags = EXACT),
     .summary = "The first minus the rest; negates one", .opcode = OP_SUBTRACT,
     .block = block_subtract, .pairs = PAIRS_OF(OP_SUBTRACT),
     .variants = VARIANTS({.opcode = OP_NEGATE, .fits = has_one_argument})},
    {SIGNATURE("quotient", "number ...", 1, MANY, .takes = "*n", .gives = TYPE_NUMBER,
               .flags = EXACT),
     .summary = "The first divided by the rest; inverts one", .opcode = OP_DIVIDE,
     .block = block_divide, .check = check_divisors, .pairs = PAIRS_OF(OP_DIVIDE),
     .variants = VARIANTS({.opcode = OP_INVERT, .fits = has_one_argument})},
};
/* clang-format on */

DEFINE_FAMILY(arithmetic_family, operators);
DEFINE_FAMILY(difference_family, lowering_operators);
