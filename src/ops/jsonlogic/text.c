/* JSONLogic's operators on text. */
#include "ops/family.h"

#include "ops/jsonlogic/convert.h"

Value op_jsonlogic_join(Context *context, const Node *node)
{
    Value parts = arg(context, node, 0);
    return failed(parts) ? parts : jsonlogic_join(context, node, spread(&parts), STRING_OF(""));
}

/* A count as JavaScript takes it: truncated and clamped, with 0 for NaN. */
static size_t count_within(double count, size_t most)
{
    return (size_t)fmin(fmax(count, 0), (double)most);
}

/* How much to take of the `rest` of a string. A negative length is what to leave off its end. */
static Value substr_length(Context *context, const Node *node, size_t rest)
{
    Value length = node->count > 2 ? eval(context, &node->args[2]) : MISSING;
    if (is_lenient(context) ? length.type == ARREXP_MISSING : is_nullish(length))
        return make_number((double)rest);
    Value number = jsonlogic_number(context, &node->args[2], length);
    if (failed(number))
        return number;
    double count = nearest_double(number);
    /* json-logic-js adds with JavaScript's +, which joins text, and so it takes nothing. */
    if (count < 0 && (is_number(length) || !is_lenient(context)))
        count += (double)rest;
    return make_number((double)count_within(count, rest));
}

Value op_jsonlogic_substr(Context *context, const Node *node)
{
    char room[NUMBER_SIZE];
    Value text = jsonlogic_text(context, node, eval(context, &node->args[0]), room);
    if (!failed(text) && text.as.string == room)
        text = placed(node, heap_copy(&context->heap, room, text.length));
    if (failed(text) || !spend(context, node, text.length))
        return FAILURE;
    Value from = jsonlogic_number(context, &node->args[1], eval(context, &node->args[1]));
    if (failed(from))
        return from;
    size_t whole = jsonlogic_length(context, text);
    size_t start = position_within(nearest_double(from), (uint32_t)whole);
    Value length = substr_length(context, node, whole - start);
    if (failed(length))
        return length;
    return jsonlogic_cut(context, node, text, start, start + (size_t)length.as.number);
}

static const Conversions to_scalar = {.convert = jsonlogic_scalar};

/* clang-format off */
static const Operator rows[] = {
    {.name = "jsonlogic-cat", .arguments = "value ...",
     .summary = "As concat, for any values; a lone array holds the values",
     .min_args = 1, .max_args = MANY, .takes = "*v", .gives = TYPE_STRING,
     .opcode = OP_CONCAT, .conversions = &to_scalar,
     .variants = VARIANTS({.opcode = OP_JSONLOGIC_JOIN, .fits = jsonlogic_spreads})},
    {.name = "jsonlogic-substr", .arguments = "value start [length]",
     .summary = "A part of a value's text; negatives count from the end",
     .min_args = 2, .max_args = 3, .gives = TYPE_STRING, .flags = SLOW,
     .opcode = OP_JSONLOGIC_SUBSTR},
};
/* clang-format on */

DEFINE_FAMILY(jsonlogic_text_family, rows);
