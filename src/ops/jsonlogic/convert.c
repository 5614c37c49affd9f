/* JSONLogic's conversions, and `cat` and `substr`, which do little but apply them. */
#include "ops/jsonlogic/jsonlogic.h"

#include "base/utf8.h"
#include "ops/text/text.h"

/* ---- Conversions ---- */

Value jsonlogic_scalar(Context *context, const Node *node, Value value)
{
    if (value.type == ARREXP_ARRAY)
        return jsonlogic_join(context, node, spread(&value), STRING_OF(","));
    return value.type == ARREXP_OBJECT ? STRING_OF("[object Object]")
                                       : usable(context, node, value);
}

Value jsonlogic_join(Context *context, const Node *node, Spread parts, Value separator)
{
    if (!charge(context, node, parts.count))
        return FAILURE;
    Value *copies = NULL; /* made when the first part needs converting */
    for (uint32_t i = 0; i < parts.count; i++) {
        if (is_scalar(parts.items[i]))
            continue;
        if (!copies) {
            copies = heap_alloc(&context->heap, (uint64_t)parts.count * sizeof *copies);
            if (!copies)
                return fail_here(node);
            parts.items = memcpy(copies, parts.items, parts.count * sizeof *copies);
        }
        copies[i] = jsonlogic_scalar(context, node, copies[i]);
        if (failed(copies[i]))
            return FAILURE;
    }
    return join_parts(context, node, parts.items, parts.count, separator);
}

Value jsonlogic_text(Context *context, const Node *node, Value value, char room[NUMBER_SIZE])
{
    value = jsonlogic_scalar(context, node, value);
    return failed(value) ? value : coerce_text(value, room);
}

Value jsonlogic_number(Context *context, const Node *argument, Value value)
{
    bool lenient = is_lenient(context);
    Value scalar = lenient ? jsonlogic_scalar(context, argument, value) : value;
    Value number = failed(scalar) ? scalar : coerce_number(context, argument, scalar);
    if (lenient || number.type != ARREXP_NUMBER || is_finite(number.as.number))
        return number;
    return jsonlogic_refuse(context, argument, &not_a_number, "a number", value);
}

/* A character that takes four bytes in UTF-8 takes two units in UTF-16. */
static size_t units_at(const Context *context, char byte)
{
    if (utf8_continues(byte))
        return 0;
    return is_lenient(context) && (unsigned char)byte >= 0xF0 ? 2 : 1;
}

size_t jsonlogic_length(const Context *context, Value text)
{
    size_t length = 0;
    for (uint32_t i = 0; i < text.length; i++)
        length += units_at(context, text.as.string[i]);
    return length;
}

/* A place between the characters of a string. */
typedef struct {
    size_t offset, position;
} Boundary;

/* Moves on to the last boundary that is at or before a position. */
static Boundary advance(const Context *context, Value text, Boundary at, size_t position)
{
    for (; at.offset < text.length; at.offset++) {
        size_t units = units_at(context, text.as.string[at.offset]);
        if (units && at.position + units > position)
            break;
        at.position += units;
    }
    return at;
}

Value jsonlogic_cut(Context *context, const Node *node, Value text, size_t start, size_t end)
{
    if (start >= end)
        return STRING_OF("");
    Boundary from = advance(context, text, (Boundary){0, 0}, start);
    bool starts_inside = from.position < start;
    if (starts_inside)
        from = advance(context, text, from, start + 1);
    Boundary to = advance(context, text, from, end);
    bool ends_inside = to.position < end;
    Value half = STRING_OF("\xEF\xBF\xBD");
    Value parts[] = {half, make_string(text.as.string + from.offset, to.offset - from.offset),
                     half};
    if (!starts_inside && !ends_inside)
        return parts[1];
    return join_parts(context, node, parts + !starts_inside, 1U + starts_inside + ends_inside,
                      STRING_OF(""));
}

bool jsonlogic_spreads(Call *call)
{
    if (call->node->count == 1)
        call->node->args->accepts = ANY_VALUE;
    return call->node->count == 1;
}

/* ---- Operators on text ---- */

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
    if (failed(text) || !charge(context, node, text.length))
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
static const Operator operators[] = {
    {SIGNATURE("jsonlogic-cat", "value ...", 1, MANY, .takes = "*v", .gives = TYPE_STRING),
     .summary = "As concat, for any values; a lone array holds the values", .opcode = OP_CONCAT,
     .conversions = &to_scalar,
     .variants = VARIANTS({.opcode = OP_JSONLOGIC_JOIN, .fits = jsonlogic_spreads})},
    {SIGNATURE("jsonlogic-substr", "value start [length]", 2, 3, .gives = TYPE_STRING,
               .flags = SLOW),
     .summary = "A part of a value's text; negatives count from the end",
     .opcode = OP_JSONLOGIC_SUBSTR},
};
/* clang-format on */

DEFINE_FAMILY(jsonlogic_text_family, operators);
