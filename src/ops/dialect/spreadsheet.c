/*
 * Where a spreadsheet's arithmetic differs from ours. Each operator adjusts the arguments or the
 * result of an ordinary one, which does the work and words the errors.
 */
#include "ops/family.h"

#include "ops/math/tally.h"

/* Runs an operator's function on values in place of the call's own one or two arguments. */
static NOINLINE Value delegate(Context *context, const Node *node, Run *run, const Value *values)
{
    Node args[2];
    assert(node->count <= COUNT_OF(args));
    for (uint32_t i = 0; i < node->count; i++) {
        args[i] = node->args[i];
        args[i].opcode = OP_CONSTANT;
        args[i].constant = values[i];
    }
    Node call = *node;
    call.args = args;
    return run(context, &call);
}

Value op_dala_sum(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    return value.type == ARREXP_ARRAY ? delegate(context, node, op_sum, &value) : value;
}

/* `round` takes a tie upward, which for a magnitude is away from zero. */
Value op_dala_round(Context *context, const Node *node)
{
    Value args[2] = {[1] = make_number(0)};
    if (!all_args(context, node, args))
        return FAILURE;
    bool negative = signbit(nearest_double(args[0]));
    args[0] = negative ? number_negate(args[0]) : args[0];
    args[1] = make_number(trunc(nearest_double(args[1])));
    Value rounded = delegate(context, node, op_round, args);
    return !failed(rounded) && negative && nearest_double(rounded) != 0 ? number_negate(rounded)
                                                                        : rounded;
}

Value op_dala_mod(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    args[0] = delegate(context, node, op_remainder, args);
    if (failed(args[0]))
        return FAILURE;
    double remainder = nearest_double(args[0]);
    if (remainder == 0)
        return make_number(0);
    bool signs_differ = (remainder < 0) != (nearest_double(args[1]) < 0);
    return signs_differ ? delegate(context, node, op_add, args) : args[0];
}

static bool check_mod(Context *context, const Node *node)
{
    Value divisor = literal_arg(node, 1);
    return divisor.type != ARREXP_NUMBER || divisor.as.number != 0 ||
           !failed(fail(context, node, "divides by zero"));
}

static COLD Value fail_below(Context *context, const Node *node, Value number, Value least)
{
    Excerpt needs;
    Pen pen = pen_start(needs.text, sizeof needs.text);
    pen_add_word(&pen, "a number from ");
    pen_add_word(&pen, excerpt_value(least, &array_syntax.about).text);
    pen_add_word(&pen, " up");
    pen_finish(&pen);
    return fail_argument(context, &node->args[0], needs.text, number);
}

Value op_dala_at_least(Context *context, const Node *node)
{
    Value args[2];
    if (!all_args(context, node, args))
        return FAILURE;
    return args[0].as.number >= args[1].as.number ? args[0]
                                                  : fail_below(context, node, args[0], args[1]);
}

static bool build_sum(Call *call)
{
    Node *argument = call_expression(call);
    if (argument)
        argument->accepts |= TYPE_ARRAY;
    return argument != NULL;
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "dala-sum", .arguments = "number-or-array",
     .summary = "A number as it is, or the sum of an array",
     .min_args = 1, .max_args = 1, .takes = "n", .gives = TYPE_NUMBER, .flags = EXACT,
     .opcode = OP_DALA_SUM, .build = build_sum},
    {.name = "dala-round", .arguments = "x [digits]",
     .summary = "As round, with ties away from zero",
     .min_args = 1, .max_args = 2, .takes = "nn", .gives = TYPE_NUMBER, .flags = SLOW | EXACT,
     .opcode = OP_DALA_ROUND},
    {.name = "dala-mod", .arguments = "a b",
     .summary = "The remainder of a divided by b, with the sign of b",
     .min_args = 2, .max_args = 2, .takes = "nn", .gives = TYPE_NUMBER, .flags = SLOW | EXACT,
     .opcode = OP_DALA_MOD, .check = check_mod},
    {.name = "dala-at-least", .arguments = "x least",
     .summary = "A number that must not be below another",
     .min_args = 2, .max_args = 2, .takes = "nn", .gives = TYPE_NUMBER,
     .opcode = OP_DALA_AT_LEAST},
};
/* clang-format on */

DEFINE_FAMILY(spreadsheet_family, rows);
