/* Evenly spaced numbers. */
#include "ops/family.h"

#include "value/container.h"

enum {
    START,
    END,
    STEP,
    BOUND_COUNT
};

/* Room for the numbers in a span. There is one to spare, since the quotient is rounded. */
static Value *room_for_range(Heap *heap, double span, double step, size_t *room)
{
    *room = (size_t)fmin(fmax(ceil(span / step), 0) + 1, MAX_VALUE_SIZE);
    Value *items = array_new(heap, *room);
    return items && heap_spend(heap, *room) ? items : NULL;
}

/* Each number is worked out from the start, so that rounding errors do not add up. */
static Value range_of_doubles(Context *context, const Node *node, const Value *bounds)
{
    double start = nearest_double(bounds[START]);
    double end = nearest_double(bounds[END]);
    double step = nearest_double(bounds[STEP]);
    if (!is_finite(end - start))
        return fail_not_finite(context, node, end - start, (double[]){start, end}, 2);
    size_t room;
    Value *items = room_for_range(&context->heap, end - start, step, &room);
    if (!items)
        return fail_here(node);
    size_t count = 0;
    for (; count < room; count++) {
        double next = start + (double)count * step;
        if (step > 0 ? next >= end : next <= end)
            break;
        if (count && next == items[count - 1].as.number)
            return fail(context, node, "has a step too small to change a number as large as %s",
                        excerpt_value(items[count - 1], &array_syntax.about).text);
        items[count] = make_number(next);
    }
    return placed(node, array_seal(&context->heap, items, count));
}

static double nearest_span(Integer start, Integer end)
{
    IntegerSum sum = {0};
    integer_sum_add(&sum, end);
    integer_sum_add(&sum, integer_negate(start));
    Integer span;
    return integer_sum_total(sum, &span) ? integer_nearest(span)
                                         : integer_nearest(end) - integer_nearest(start);
}

static Value range_of_integers(Heap *heap, const Integer *bounds)
{
    size_t room;
    Value *items = room_for_range(heap, nearest_span(bounds[START], bounds[END]),
                                  integer_nearest(bounds[STEP]), &room);
    if (!items)
        return FAILURE;
    int direction = bounds[STEP].negative ? -1 : 1;
    IntegerSum sum = {0};
    integer_sum_add(&sum, bounds[START]);
    size_t count = 0;
    Integer next;
    while (integer_sum_total(sum, &next) && integer_order(next, bounds[END]) * direction < 0) {
        assert(count < room);
        items[count++] = make_integer(next);
        integer_sum_add(&sum, bounds[STEP]);
    }
    return array_seal(heap, items, count);
}

/* The range is exact if one bound is wide and the others are whole. */
static NOINLINE Value make_range(Context *context, const Node *node, const Value *bounds)
{
    bool exact = is_wide(bounds[START]) || is_wide(bounds[END]) || is_wide(bounds[STEP]);
    Integer integers[BOUND_COUNT];
    for (size_t i = 0; exact && i < BOUND_COUNT; i++)
        exact = exact_integer(number_widen(bounds[i]), &integers[i]);
    return exact ? placed(node, range_of_integers(&context->heap, integers))
                 : range_of_doubles(context, node, bounds);
}

static bool valid_step(Context *context, const Node *node, Value step)
{
    return nearest_double(step) != 0 ||
           !failed(fail_argument(context, &node->args[STEP], "a step other than 0", step));
}

Value op_range(Context *context, const Node *node)
{
    Value bounds[BOUND_COUNT] = {[STEP] = make_number(1)};
    for (uint32_t i = 0; i < node->count; i++) {
        bounds[i] = finite_arg(context, node, i);
        if (failed(bounds[i]))
            return FAILURE;
    }
    return valid_step(context, node, bounds[STEP]) ? make_range(context, node, bounds) : FAILURE;
}

static bool check_range(Context *context, const Node *node)
{
    Value step = literal_arg(node, STEP);
    return !is_number(step) || valid_step(context, node, step);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "range", .arguments = "start end [step]",
     .summary = "The numbers from start to before end",
     .min_args = 2, .max_args = 3, .takes = "nnn", .gives = TYPE_ARRAY, .flags = EXACT | SLOW,
     .opcode = OP_RANGE, .check = check_range},
};
/* clang-format on */

DEFINE_FAMILY(range_family, rows);
