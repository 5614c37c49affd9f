/* The operators that Dala and Elise lower to, where their rules differ from array expressions'. */
#include "ops/core/common.h"
#include "ops/family.h"

#include "ops/math/arithmetic.h"
#include "ops/text/text.h"
#include "value/numeric.h"

/* ---- Text and truth ---- */

Value op_dala_concat(Context *context, const Node *node)
{
    Value few[FEW_ARGS];
    Value *parts = room_for_args(context, node, few);
    if (!parts || !all_args(context, node, parts))
        return FAILURE;
    for (uint32_t i = 0; i < node->count; i++) {
        if (parts[i].type == ARREXP_BOOLEAN)
            parts[i] = parts[i].as.boolean ? STRING_OF("TRUE") : STRING_OF("FALSE");
    }
    return join_parts(context, node, parts, node->count, STRING_OF(""));
}

/* The signature accepts only a boolean, so arg() does all the checking. */
Value op_dala_bool(Context *context, const Node *node)
{
    return arg(context, node, 0);
}

static bool is_true_in_elise(Value value)
{
    return value.type == ARREXP_BOOLEAN ? value.as.boolean : value.type != ARREXP_NULL;
}

Value op_elise_bool(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    return failed(value) ? value : make_boolean(is_true_in_elise(value));
}

/* Gives the first argument whose truth is `decisive`, or the last, or with none, `value`. */
static Value short_circuit(Context *context, const Node *node, bool decisive, Value value)
{
    for (uint32_t i = 0; i < node->count; i++) {
        value = arg(context, node, i);
        if (failed(value) || is_true_in_elise(value) == decisive)
            break;
    }
    return value;
}

DEFINE_OPERATOR(op_elise_and, short_circuit, false, make_boolean(true))
DEFINE_OPERATOR(op_elise_or, short_circuit, true, NULL_VALUE)

Value op_elise_shown(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    return value.type == ARREXP_NULL ? STRING_OF("nil") : value;
}

/* ---- A spreadsheet's arithmetic ---- */

/*
 * Runs an ordinary operator's function with `values` in place of the call's one or two arguments.
 * The operators below adjust its arguments or its result, and leave the errors to it.
 */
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

/* `round` takes a tie upward, so rounding the magnitude takes it away from zero. */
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
    call->node->args[0].accepts |= TYPE_ARRAY;
    return true;
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("dala-concat", "scalar ...", 0, MANY, .takes = "*v", .gives = TYPE_STRING),
     .summary = "As concat, with booleans as TRUE and FALSE", .opcode = OP_DALA_CONCAT},
    {SIGNATURE("dala-bool", "boolean", 1, 1, .takes = "b", .gives = TYPE_BOOLEAN, .flags = TESTS),
     .summary = "A value that must be a boolean", .opcode = OP_DALA_BOOL},
    {SIGNATURE("elise-bool", "value", 1, 1, .gives = TYPE_BOOLEAN, .flags = TESTS),
     .summary = "True unless null or false", .opcode = OP_ELISE_BOOL},
    {SIGNATURE("elise-and", "value ...", 0, MANY, .gives = ANY_VALUE, .repeated = {ROLE_LAZY},
               .flags = TESTS),
     .summary = "The first null or false, or the last value", .opcode = OP_ELISE_AND},
    {SIGNATURE("elise-or", "value ...", 0, MANY, .gives = ANY_VALUE, .repeated = {ROLE_LAZY},
               .flags = TESTS),
     .summary = "The first that is neither null nor false, or the last value",
     .opcode = OP_ELISE_OR},
    {SIGNATURE("elise-shown", "value", 1, 1, .gives = ANY_VALUE),
     .summary = "\"nil\" for null; else the value", .opcode = OP_ELISE_SHOWN},
    {SIGNATURE("dala-sum", "number-or-array", 1, 1, .takes = "n", .gives = TYPE_NUMBER,
               .flags = EXACT),
     .summary = "A number as it is, or the sum of an array", .opcode = OP_DALA_SUM,
     .build = build_sum},
    {SIGNATURE("dala-round", "x [digits]", 1, 2, .takes = "nn", .gives = TYPE_NUMBER,
               .flags = SLOW | EXACT),
     .summary = "As round, with ties away from zero", .opcode = OP_DALA_ROUND},
    {SIGNATURE("dala-mod", "a b", 2, 2, .takes = "nn", .gives = TYPE_NUMBER, .flags = SLOW | EXACT),
     .summary = "The remainder of a divided by b, with the sign of b", .opcode = OP_DALA_MOD,
     .check = check_divisors},
    {SIGNATURE("dala-at-least", "x least", 2, 2, .takes = "nn", .gives = TYPE_NUMBER),
     .summary = "A number that must not be below another", .opcode = OP_DALA_AT_LEAST},
};
/* clang-format on */

DEFINE_FAMILY(dialect_family, operators);
