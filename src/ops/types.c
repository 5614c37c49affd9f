/* Asking about types, and converting between them. */
#include "ops/families.h"

#include "engine/coerce.h"
#include "json/write.h"

static Value op_typeof(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    if (failed(value))
        return value;
    const char *name = type_name(value.type);
    return make_string(name, strlen(name));
}

static NOINLINE Value scalar_text(Context *context, const Node *node, Value value)
{
    char room[NUMBER_SIZE];
    Value text = coerce_text(value, room);
    if (value.type != ARREXP_NUMBER)
        return text;
    return placed(node, heap_copy(&context->heap, room, text.length));
}

static Value op_string(Context *context, const Node *node)
{
    Value value = eval(context, &node->args[0]);
    if (failed(value) || is_container(value))
        return mismatch(context, &node->args[0], value);
    return scalar_text(context, node, value);
}

static Value json_text(Heap *heap, Value value)
{
    Buffer *json = &heap->scratch;
    Value text =
        json_write(heap, json, value) ? heap_copy(heap, json->bytes, json->length) : FAILURE;
    json->length = 0;
    return text;
}

static Value op_to_string(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    if (failed(value))
        return value;
    if (!is_container(value))
        return value.type == ARREXP_NULL ? STRING_OF("") : scalar_text(context, node, value);
    if (failed(settle(context, node, value)))
        return FAILURE;
    return placed(node, json_text(&context->heap, value));
}

static Value op_number(Context *context, const Node *node)
{
    Value value = MISSING;
    for (uint32_t i = 0; i < node->count; i++) {
        value = arg(context, node, i);
        if (failed(value) || value.type == ARREXP_NUMBER)
            return value;
    }
    return fail_type(context, &node->args[node->count - 1], TYPE_BIT(ARREXP_NUMBER), value);
}

/* Number(value). JavaScript reads an array as its text, so [] is 0 and [[5]] is 5. */
static Value convert_to_number(Context *context, const Node *node, Value value)
{
    while (value.type == ARREXP_ARRAY && value.length <= 1) {
        if (!spend(context, node, 1))
            return FAILURE;
        value = value.length ? usable(context, node, value.as.items[0]) : NULL_VALUE;
        if (value.type == ARREXP_BOOLEAN)
            return make_number(NAN);
    }
    return failed(value) ? value : coerce_number(context, node, value);
}

static Value op_to_number(Context *context, const Node *node)
{
    Value value = MISSING;
    for (uint32_t i = 0; i < node->count; i++) {
        value = arg(context, node, i);
        Value number = convert_to_number(context, node, value);
        if (failed(number) || is_finite(number.as.number))
            return number;
    }
    return fail_argument(context, &node->args[node->count - 1],
                         "a value that reads as a finite number", value);
}

/* clang-format off */
const Operator types_operators[] = {
    {"typeof", op_typeof, 1, 1, "", 0, NULL, "value", "The name of a value's type"},
    {"string", op_string, 1, 1, "v", 0, NULL, "scalar", "A scalar as text; null is \"null\""},
    {"to-string", op_to_string, 1, 1, "", 0, NULL, "value",
     "Any value as text; null is empty, and arrays and objects are JSON"},
    {"number", op_number, 1, MANY, "", 0, NULL, "value ...", "The first value that is a number"},
    {"to-number", op_to_number, 1, MANY, "", 0, NULL, "value ...",
     "The first value that converts to a number"},
    END_OF_FAMILY,
};
/* clang-format on */
