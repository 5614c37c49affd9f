/* The mean of an array. */
#include "ops/family.h"

#include "ops/filled.h"
#include "ops/math/tally.h"

enum {
    TALLY_STEPS = 2,     /* more for each item, where doubles are not enough */
    DIVISION_STEPS = 48, /* long division takes up to 86 turns of a short loop */
};

/* For finite numbers whose sum overflows. Their mean cannot, but its rounding errors could. */
static double mean_of_shares(Value array)
{
    double mean = 0;
    for (uint32_t i = 0; i < array.length; i++)
        mean += nearest_double(array.as.items[i]) / array.length;
    return fmax(-DBL_MAX, fmin(mean, DBL_MAX));
}

/* The plain form, which takes any items. */
static COLD Value mean_by_tally(Context *context, const Node *node, Value array)
{
    if (!spend(context, node, (uint64_t)array.length * TALLY_STEPS + DIVISION_STEPS))
        return FAILURE;
    Tally tally = tally_start(make_number(0));
    for (uint32_t i = 0; i < array.length; i++) {
        Value item = array.as.items[i];
        if (!is_number(item) || !is_finite(nearest_double(item)))
            return fail_item(context, &node->args[0],
                             is_number(item) ? "finite numbers" : "numbers", i, item);
        tally_add(&tally, item);
    }
    return is_finite(tally.nearest) ? tally_mean(&tally, array.length)
                                    : make_number(mean_of_shares(array));
}

Value op_mean(Context *context, const Node *node)
{
    Value array = filled_array_arg(context, node, 0);
    if (failed(array) || !spend(context, node, array.length))
        return FAILURE;
    double total = 0;
    for (uint32_t i = 0; i < array.length; i++) {
        if (UNLIKELY(array.as.items[i].type != ARREXP_NUMBER))
            return mean_by_tally(context, node, array);
        total += array.as.items[i].as.number;
    }
    return is_finite(total) ? make_number(total / array.length)
                            : mean_by_tally(context, node, array);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "mean", .arguments = "array", .summary = "The mean of an array of numbers",
     .min_args = 1, .max_args = 1, .takes = "a", .gives = TYPE_NUMBER, .opcode = OP_MEAN},
};
/* clang-format on */

DEFINE_FAMILY(mean_family, rows);
