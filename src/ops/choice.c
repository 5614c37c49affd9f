/* Choosing by a label or by where a number falls. Labels and stops are literals. */
#include "ops/families.h"

#include "base/index.h"

/* A label's key in the table. A number's key is its bytes, which `room` holds. */
static Value label_key(Value label, double *room)
{
    if (label.type != ARREXP_NUMBER)
        return label;
    *room = label.as.number + 0.0; /* -0 becomes 0 */
    return make_view(ARREXP_NUMBER, room, sizeof *room);
}

static Value op_match(Context *context, const Node *node)
{
    Value input = eval(context, &node->args[0]);
    if (failed(input))
        return input;
    const Value *found = NULL;
    if (input.type == ARREXP_NUMBER || input.type == ARREXP_STRING) {
        double room;
        Value key = label_key(input, &room);
        if (!spend_bytes(context, node, key.length))
            return FAILURE;
        found = table_find(node->table, key);
    }
    return eval(context, &node->args[found ? ordinal_of(found) : node->count - 1]);
}

static bool is_label(Value label)
{
    if (label.type != ARREXP_NUMBER)
        return label.type == ARREXP_STRING;
    return fabs(label.as.number) < 0x1p53 && label.as.number == floor(label.as.number);
}

/* Makes a label lead to the next argument. */
static bool add_label(Call *call, Table *table, const Node *node, Value label)
{
    if (!is_label(label))
        return call_refuse(call, node, "a string, a whole number or an array of them", label);
    if (table->count && table->members[0].key.type != label.type)
        return call_refuse(call, node, "a label of the first label's type", label);
    Arena *arena = &call->compiler->program->arena;
    double *room = arena_alloc(arena, sizeof *room);
    Value *output = room ? table_enter(table, arena, label_key(label, room)) : NULL;
    if (!output)
        return compile_failed(node->origin);
    if (output->type != ARREXP_MISSING)
        return call_refuse(call, node, "a label that is not used already", label);
    *output = make_ordinal(call->index);
    return true;
}

static bool build_labels(Call *call, Table *table)
{
    const Node *node = call_literal(call);
    if (!node)
        return false;
    Value labels = node->constant;
    if (labels.type != ARREXP_ARRAY || labels.length == 0)
        return add_label(call, table, node, labels);
    for (uint32_t i = 0; i < labels.length; i++) {
        if (!add_label(call, table, node, labels.as.items[i]))
            return false;
    }
    return true;
}

static bool build_match(Call *call)
{
    Table *table = call_table(call, sizeof *table);
    if (!table || !call_parity(call, false) || !call_expression(call))
        return false;
    uint64_t dearest = 0;
    while (call->next->next) {
        if (!build_labels(call, table) || !call_branch(call, &dearest))
            return false;
    }
    return call_branch(call, &dearest) != NULL;
}

/* In both `step` and `interpolate`, stops and their outputs alternate from the third argument. */

static double stop_at(const Node *node, size_t stop)
{
    return node->args[2 + 2 * stop].constant.as.number;
}

static size_t stop_count(const Node *node)
{
    return node->count / 2 - 1;
}

/* How many stops are at or below x. */
static size_t stops_reached(const Node *node, double x)
{
    size_t low = 0;
    for (size_t high = stop_count(node); low < high;) {
        size_t middle = low + (high - low) / 2;
        if (stop_at(node, middle) <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Value op_step(Context *context, const Node *node)
{
    Value x = finite_arg(context, node, 0);
    return failed(x) ? x : eval(context, &node->args[1 + 2 * stops_reached(node, x.as.number)]);
}

static Value output_at(Context *context, const Node *node, size_t stop)
{
    return finite_arg(context, node, 3 + 2 * stop);
}

/* How far x is from one stop to the next, from 0 to 1. */
static double progress(const Node *node, size_t stop, double x)
{
    double base = *(const double *)node->table;
    double done = x - stop_at(node, stop);
    double span = stop_at(node, stop + 1) - stop_at(node, stop);
    return base == 1 ? done / span : (pow(base, done) - 1) / (pow(base, span) - 1);
}

static Value op_interpolate(Context *context, const Node *node)
{
    if (stop_count(node) == 1)
        return output_at(context, node, 0);
    Value x = finite_arg(context, node, 1);
    if (failed(x))
        return x;
    size_t reached = stops_reached(node, x.as.number);
    Value from = output_at(context, node, reached ? reached - 1 : 0);
    if (failed(from) || reached == stop_count(node) || x.as.number <= stop_at(node, 0))
        return from;
    Value to = output_at(context, node, reached);
    if (failed(to))
        return to;
    double part = progress(node, reached - 1, x.as.number);
    double result = from.as.number + part * (to.as.number - from.as.number);
    return is_finite(result) ? make_number(result)
                             : fail_not_finite(context, node, result, &x.as.number, 1);
}

/* Outputs take turns between `even` and `odd`, so two neighbours can both be paid for. */
static bool build_stops(Call *call, uint64_t *even, uint64_t *odd)
{
    for (size_t i = 0; call->next; i++) {
        const Node *stop = call_literal(call);
        if (!stop)
            return false;
        if (stop->constant.type != ARREXP_NUMBER || !isfinite(stop->constant.as.number))
            return call_refuse(call, stop, "a literal number", stop->constant);
        if (i > 0 && stop->constant.as.number <= stop_at(call->node, i - 1))
            return call_refuse(call, stop, "a stop above the one before", stop->constant);
        if (!call_branch(call, i % 2 ? odd : even))
            return false;
    }
    return true;
}

static bool build_step(Call *call)
{
    uint64_t dearest = 0;
    return call_parity(call, false) && call_expression(call) && call_branch(call, &dearest) &&
           build_stops(call, &dearest, &dearest);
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
        curve.as.items[1].type != ARREXP_NUMBER)
        return false;
    *base = curve.as.items[1].as.number;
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
    uint64_t dearest[2] = {0};
    return call_expression(call) && build_stops(call, &dearest[0], &dearest[1]);
}

/* clang-format off */
const Operator choice_operators[] = {
    {"match", op_match, 4, MANY, "", 0, build_match, "input label result ... fallback",
     "The result whose label equals the input"},
    {"step", op_step, 4, MANY, "n", SLOW, build_step, "input below stop result ...",
     "The result of the last stop that the input has reached"},
    {"interpolate", op_interpolate, 4, MANY, "x*n", SLOW, build_interpolate,
     "curve input stop result ...", "A number between the results of the stops around the input"},
    END_OF_FAMILY,
};
/* clang-format on */
