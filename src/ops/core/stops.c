/* Choosing by where a number falls among stops, which are literals. */
#include "ops/family.h"

#include "ops/math/tally.h"

/* In both `step` and `interpolate`, stops and their outputs alternate from the third argument. */

static Value stop_at(const Node *node, size_t stop)
{
    return node->args[2 + 2 * stop].constant;
}

static size_t stop_count(const Node *node)
{
    return node->count / 2 - 1;
}

INLINE bool is_at_most(Value a, Value b)
{
    return is_wide(a) || is_wide(b) ? number_order(a, b) <= 0 : a.as.number <= b.as.number;
}

/* How many stops are at or below x. */
static size_t stops_reached(const Node *node, Value x)
{
    size_t low = 0;
    for (size_t high = stop_count(node); low < high;) {
        size_t middle = low + (high - low) / 2;
        if (is_at_most(stop_at(node, middle), x))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Value op_step(Context *context, const Node *node)
{
    Value x = finite_arg(context, node, 0);
    return failed(x) ? x : eval(context, &node->args[1 + 2 * stops_reached(node, x)]);
}

static Value output_at(Context *context, const Node *node, size_t stop)
{
    return finite_arg(context, node, 3 + 2 * stop);
}

/* Between wide integers that are close, their nearest doubles might be no distance apart. */
static double distance(Value from, Value to)
{
    if (!is_wide(from) && !is_wide(to))
        return to.as.number - from.as.number;
    Tally tally = tally_start(to);
    tally_add(&tally, number_negate(from));
    return nearest_double(tally_total(&tally));
}

/* How far x is from one stop to the next, from 0 to 1. */
static double progress(const Node *node, size_t stop, Value x)
{
    double base = *(const double *)node->table;
    Value low = stop_at(node, stop);
    Value high = stop_at(node, stop + 1);
    double done = distance(low, x);
    double span = distance(low, high);
    if (base == 1 && isinf(span)) {
        double start = nearest_double(low) / 2;
        return (nearest_double(x) / 2 - start) / (nearest_double(high) / 2 - start);
    }
    if (base == 1)
        return done / span;
    double whole = pow(base, span) - 1;
    /* Where the power overflows, subtracting 1 from it would change nothing. */
    if (isinf(whole))
        return done == 0 ? 0 : pow(base, distance(high, x));
    return (pow(base, done) - 1) / whole;
}

Value op_interpolate(Context *context, const Node *node)
{
    if (stop_count(node) == 1)
        return output_at(context, node, 0);
    Value x = finite_arg(context, node, 1);
    if (failed(x))
        return x;
    size_t reached = stops_reached(node, x);
    Value from = output_at(context, node, reached ? reached - 1 : 0);
    if (failed(from) || reached == stop_count(node) || is_at_most(x, stop_at(node, 0)))
        return from;
    Value to = output_at(context, node, reached);
    if (failed(to))
        return to;
    double part = progress(node, reached - 1, x);
    double result = nearest_double(from) + part * distance(from, to);
    return is_finite(result)
               ? make_number(result)
               : fail_not_finite(context, node, result, (double[]){nearest_double(x)}, 1);
}

/*
 * Interpolation evaluates two neighbouring outputs, so the costliest even one and the costliest odd
 * one are both paid for.
 */
static bool build_stops(Call *call, uint64_t *even, uint64_t *odd)
{
    for (size_t i = 0; call->next; i++) {
        const Node *stop = call_literal(call);
        if (!stop)
            return false;
        if (!is_number(stop->constant) || !isfinite(nearest_double(stop->constant)))
            return call_refuse(call, stop, "a literal number", stop->constant);
        if (i > 0 && is_at_most(stop->constant, stop_at(call->node, i - 1)))
            return call_refuse(call, stop, "a stop above the one before", stop->constant);
        if (!call_branch(call, i % 2 ? odd : even))
            return false;
    }
    return true;
}

static bool build_step(Call *call)
{
    uint64_t costliest = 0;
    return call_parity(call, false) && call_expression(call) && call_branch(call, &costliest) &&
           build_stops(call, &costliest, &costliest);
}

/* A linear curve is an exponential one of base 1. */
static bool read_curve(Value curve, double *base)
{
    if (curve.type != ARREXP_ARRAY || curve.length == 0 || curve.as.items[0].type != ARREXP_STRING)
        return false;
    *base = 1;
    if (same_text(curve.as.items[0], STRING_OF("linear")))
        return true;
    if (!same_text(curve.as.items[0], STRING_OF("exponential")) || curve.length < 2 ||
        !is_number(curve.as.items[1]))
        return false;
    *base = nearest_double(curve.as.items[1]);
    return true;
}

static bool build_interpolate(Call *call)
{
    double *base = call_table(call, sizeof *base);
    const Node *curve = base && call_parity(call, false) ? call_literal(call) : NULL;
    if (!curve)
        return false;
    if (!read_curve(curve->constant, base))
        return call_refuse(call, curve, "[\"linear\"] or [\"exponential\", base]", curve->constant);
    uint64_t costliest[2] = {0};
    return call_expression(call) && build_stops(call, &costliest[0], &costliest[1]);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "step", .arguments = "input below stop result ...",
     .summary = "The result of the last stop that the input has reached",
     .min_args = 4, .max_args = MANY, .takes = "n", .gives = ANY_VALUE, .flags = SLOW | EXACT,
     .opcode = OP_STEP, .build = build_step},
    {.name = "interpolate", .arguments = "curve input stop result ...",
     .summary = "A number between the results of the stops around the input",
     .min_args = 4, .max_args = MANY, .takes = "x*n", .gives = TYPE_NUMBER, .flags = SLOW | EXACT,
     .opcode = OP_INTERPOLATE, .build = build_interpolate},
};
/* clang-format on */

DEFINE_FAMILY(stops_family, rows);
