#include "ops/jsonlogic/convert.h"

#include "base/utf8.h"
#include "ops/jsonlogic/errors.h"
#include "ops/text/join.h"
#include "runtime/coerce.h"

Value jsonlogic_scalar(Context *context, const Node *node, Value value)
{
    if (value.type == ARREXP_ARRAY)
        return jsonlogic_join(context, node, spread(&value), STRING_OF(","));
    return value.type == ARREXP_OBJECT ? STRING_OF("[object Object]")
                                       : usable(context, node, value);
}

Value jsonlogic_join(Context *context, const Node *node, Spread parts, Value separator)
{
    if (!spend(context, node, parts.count))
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

const Operator *jsonlogic_pick(Call *call, const Operator *rows, size_t count, const char *needs)
{
    const Node *node = call_literal(call);
    if (!node)
        return NULL;
    Value name = node->constant;
    for (size_t i = 0; name.type == ARREXP_STRING && i < count; i++) {
        if (same_text(name, make_string(rows[i].name, strlen(rows[i].name))))
            return &rows[i];
    }
    call_refuse(call, node, needs, name);
    return NULL;
}
